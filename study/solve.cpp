#include "study/solve.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <map>
#include <ranges>
#include <utility>

namespace pipewave::study {
namespace {

using Bracket = std::pair<double, double>;

/// The bracket is scanned in this many parts, to see whether it holds several answers.
constexpr int kScanParts = 12;
constexpr std::uintmax_t kMostIterations = 60;
constexpr double kExpectedTrials = 24;
/// The answer must meet its goal to this share of the result's range over the scan.
constexpr double kAcceptedMiss = 1e-3;

class Search {
 public:
  Search(const io::SolvePlan& plan, const Attempt& attempt, const solver::RunControl& control)
      : plan_(plan), goal_(plan.goal), attempt_(attempt), control_(control) {}

  Answer run() && {
    answer_.value = goal_.relation == io::Goal::Relation::equal ? find_root() : choose();
    answer_.text = fmt::format(
        "{} = {}, at which {} is {} ({} trial{})", plan_.parameter.path,
        plan_.parameter.brief(answer_.value), (goal_.on_limits ? "the " : "") + goal_.label(),
        goal_.brief(result_at(answer_.value)), results_.size(), results_.size() == 1 ? "" : "s");
    std::vector<double> values;
    std::vector<double> results;
    for (const auto& [value, result] : results_) {
      values.push_back(value);
      results.push_back(result);
    }
    const io::Parameter& parameter = plan_.parameter;
    answer_.path = parameter.path;
    answer_.tables.push_back(
        {"solved",
         {{"id", "", "path in the case", std::vector{parameter.path}},
          {"value", parameter.units(), "the value found", std::vector{answer_.value}},
          {"text", "", "the answer in words", std::vector{answer_.text}},
          {"goal", "", "the result that was watched", std::vector{goal_.label()}}}});
    answer_.tables.push_back({"trials",
                              {{"value", parameter.units(), parameter.path, std::move(values)},
                               {"result", goal_.units(), goal_.label(), std::move(results)}}});
    return std::move(answer_);
  }

 private:
  double result_at(double value) {
    if (const auto known = results_.find(value); known != results_.end()) return known->second;
    solver::RunControl control = control_;
    const auto done = static_cast<double>(results_.size());
    control.progress = [&](double share) {
      return !control_.progress ||
             control_.progress(std::min(0.99, (done + share) / kExpectedTrials));
    };
    if (!control.progress(0)) throw Interrupted();
    try {
      return results_[value] = attempt_(value, control);
    } catch (const SolveError& error) {
      throw SolveError(fmt::format("solve: with {} = {}, {}", plan_.parameter.path,
                                   plan_.parameter.brief(value), error.what()));
    }
  }

  double miss_at(double value) { return result_at(value) - goal_.value; }

  /// Tries a value that need not be the answer, so that its failure is only remembered.
  bool works(double value) {
    try {
      result_at(value);
      return true;
    } catch (const SolveError& error) {
      failures_[value] = error.what();
    } catch (const InputError& error) {
      const std::string_view text = error.what();
      failures_[value] = fmt::format("solve: with {} = {}, {}", plan_.parameter.path,
                                     plan_.parameter.brief(value), text.substr(0, text.find('\n')));
    }
    return false;
  }

  [[noreturn]] void give_up(std::string_view wanted) {
    std::vector<std::string> gave;
    gave.reserve(plan_.values.size());
    for (const double value : plan_.values) {
      gave.push_back(fmt::format(
          "{} {}", plan_.parameter.brief(value),
          failures_.contains(value) ? "fails" : "gives " + goal_.brief(result_at(value))));
    }
    throw SolveError(fmt::format("solve: no value of {} makes the {} {}{}: {}{}",
                                 plan_.parameter.path, goal_.label(), wanted,
                                 goal_.brief(goal_.value), fmt::join(gave, ", "),
                                 failures_.empty() ? "" : "; " + failures_.begin()->second));
  }

  void warn_of_failures() {
    if (!failures_.empty())
      answer_.warnings.push_back(fmt::format("{}; {} such trial(s) were passed over",
                                             failures_.begin()->second, failures_.size()));
  }

  double choose() {
    const bool above = goal_.relation == io::Goal::Relation::above;
    for (const double value : plan_.values) {
      if (!works(value) || (above ? miss_at(value) <= 0 : miss_at(value) >= 0)) continue;
      warn_of_failures();
      return value;
    }
    give_up(above ? "above " : "below ");
  }

  std::vector<Bracket> scan() {
    const auto [low, high] = std::minmax(plan_.values[0], plan_.values[1]);
    const bool wide = low > 0 && high > 10 * low;
    for (int part = 0; part <= kScanParts; ++part) {
      const double share = part / double{kScanParts};
      works(wide && part < kScanParts ? low * std::pow(high / low, share)
                                      : std::lerp(low, high, share));
    }
    std::vector<Bracket> brackets;
    for (auto here = results_.begin(); here != results_.end(); ++here) {
      const auto next = std::next(here);
      const double miss = here->second - goal_.value;
      if (miss == 0) brackets.emplace_back(here->first, here->first);
      if (next != results_.end() && miss * (next->second - goal_.value) < 0)
        brackets.emplace_back(here->first, next->first);
    }
    return brackets;
  }

  /// For a goal on an extreme, whether this value leaves the extreme on its safe side.
  bool is_safe(double value) {
    if (goal_.over == io::Goal::Over::end) return false;
    return goal_.over == io::Goal::Over::highest ? miss_at(value) <= 0 : miss_at(value) >= 0;
  }

  double find_root() {
    const std::vector<Bracket> brackets = scan();
    if (brackets.empty() && goal_.on_limits && !results_.empty() &&
        is_safe(results_.begin()->first))
      return tighter_end();
    if (brackets.empty()) give_up("");
    warn_of_failures();
    const auto [least, most] = std::ranges::minmax(std::views::values(results_));
    const double tolerance =
        kAcceptedMiss * std::min(most - least, goal_.value != 0 ? std::abs(goal_.value) : HUGE_VAL);
    // Of several, take the one beyond which every trial is safe.
    const bool from_top = is_safe(results_.rbegin()->first);
    Bracket bracket = from_top ? brackets.back() : brackets.front();
    if (brackets.size() > 1) warn_of_others(brackets, bracket);
    if (bracket.first < bracket.second) {
      const double width = 1e-9 * (bracket.second - bracket.first);
      const auto is_close = [&](double a, double b) {
        return b - a <= width ||
               std::max(std::abs(miss_at(a)), std::abs(miss_at(b))) <= 1e-6 * tolerance;
      };
      std::uintmax_t iterations = kMostIterations;
      bracket =
          boost::math::tools::toms748_solve([this](double value) { return miss_at(value); },
                                            bracket.first, bracket.second, is_close, iterations);
    }
    const auto [first, second] = bracket;
    const bool take_first = is_safe(first) || (!is_safe(second) && std::abs(miss_at(first)) <
                                                                       std::abs(miss_at(second)));
    const double value = take_first ? first : second;
    if (std::abs(miss_at(value)) > tolerance) {
      answer_.warnings.push_back(fmt::format(
          "solve: the {} jumps from {} to {} at {} = {}, so it never equals {}", goal_.label(),
          goal_.brief(result_at(first)), goal_.brief(result_at(second)), plan_.parameter.path,
          plan_.parameter.brief(value), goal_.brief(goal_.value)));
    }
    return value;
  }

  double tighter_end() {
    warn_of_failures();
    const auto [low, high] = std::pair(results_.begin(), results_.rbegin());
    const double value = low->second <= high->second ? low->first : high->first;
    answer_.warnings.push_back(
        fmt::format("solve: the limits hold at every value of {} that was tried, so the end with "
                    "the least margin is taken; widen between to find where they fail",
                    plan_.parameter.path));
    return value;
  }

  void warn_of_others(const std::vector<Bracket>& brackets, Bracket taken) {
    std::vector<std::string> places;
    for (const Bracket& other : brackets) {
      if (other != taken)
        places.push_back(fmt::format("between {} and {}", plan_.parameter.brief(other.first),
                                     plan_.parameter.brief(other.second)));
    }
    answer_.warnings.push_back(fmt::format(
        "solve: the {} is not monotonic in {}; it also crosses {} {}, and a sweep would show its "
        "shape",
        goal_.label(), plan_.parameter.path, goal_.brief(goal_.value), fmt::join(places, ", ")));
  }

  const io::SolvePlan& plan_;
  const io::Goal& goal_;
  const Attempt& attempt_;
  const solver::RunControl& control_;
  std::map<double, double> results_;
  std::map<double, std::string> failures_;
  Answer answer_;
};

}  // namespace

Answer search(const io::SolvePlan& plan, const Attempt& attempt,
              const solver::RunControl& control) {
  return Search(plan, attempt, control).run();
}

std::vector<io::Document> samples_of(const io::Document& document, const io::SolvePlan& plan) {
  std::vector<io::Document> samples;
  samples.reserve(plan.values.size());
  for (const double value : plan.values) samples.push_back(plan.parameter.put(document, value));
  return samples;
}

}  // namespace pipewave::study
