// Solves a calculation for an input. The whole of the input's range is scanned, since a formula
// may have several answers, jumps, or a part of the range that it refuses.
#include <fmt/format.h>

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

#include "models/calc/calculation.h"

namespace pipewave::calc {
namespace {

constexpr int kDecades = 14;  // each way from 1
constexpr int kPerDecade = 50;
constexpr int kEvenSteps = 400;
constexpr int kEdgeHalvings = 60;

std::vector<double> trial_values(const Term& term) {
  std::vector<double> values{0};
  for (int step = -kDecades * kPerDecade; step <= kDecades * kPerDecade; ++step) {
    values.push_back(std::pow(10.0, static_cast<double>(step) / kPerDecade));
    values.push_back(-values.back());
  }
  for (int step = 0; step <= kEvenSteps && std::isfinite(term.high - term.low); ++step) {
    values.push_back(std::lerp(term.low, term.high, static_cast<double>(step) / kEvenSteps));
  }
  std::erase_if(values, [&](double value) { return !term.admits(value); });
  std::ranges::sort(values);
  return values;
}

class Inverse {
 public:
  Inverse(const Sheet& given, std::size_t unknown, std::size_t goal, double wanted)
      : given_(given), unknown_(unknown), goal_(goal), wanted_(wanted) {}

  std::vector<double> roots() && {
    std::optional<Trial> last;
    for (const double value : trial_values(given_.calculation->terms[unknown_])) {
      const Trial next = at(value);
      if (last && last->known() != next.known()) {
        const Trial edge = last->known() ? edge_between(*last, next) : edge_between(next, *last);
        last->known() ? close_in(*last, edge) : close_in(edge, next);
      } else if (last && next.known()) {
        close_in(*last, next);
      }
      last = next;
    }
    if (roots_.empty() || (least_ == most_)) refuse();
    std::ranges::sort(roots_, {}, [](double root) { return std::pair(std::abs(root), -root); });
    return std::move(roots_);
  }

 private:
  struct Trial {
    double value;
    double miss;

    [[nodiscard]] bool known() const { return std::isfinite(miss); }
  };

  Trial at(double value) {
    Sheet sheet = given_;
    sheet.values[unknown_] = value;
    try {
      sheet.calculation->work(sheet);
    } catch (const OutOfRange& refusal) {
      refusal_ = refusal.what();
      return {value, std::nan("")};
    }
    const double reached = sheet.values[goal_].value_or(std::nan(""));
    if (std::isfinite(reached)) {
      least_ = std::min(least_, reached);
      most_ = std::max(most_, reached);
    }
    return {value, reached - wanted_};
  }

  /// The last value that the formula takes, on the way to one that it refuses.
  Trial edge_between(Trial inside, Trial outside) {
    for (int i = 0; i < kEdgeHalvings; ++i) {
      const Trial middle = at((inside.value + outside.value) / 2);
      (middle.known() ? inside : outside) = middle;
    }
    return inside;
  }

  void close_in(const Trial& low, const Trial& high) {
    if (low.miss * high.miss > 0 || !(low.value < high.value)) return;
    std::uintmax_t iterations = 200;
    const auto bracket = boost::math::tools::toms748_solve(
        [&](double value) { return at(value).miss; }, low.value, high.value, low.miss, high.miss,
        boost::math::tools::eps_tolerance<double>(51), iterations);
    const Trial root = at((bracket.first + bracket.second) / 2);
    // A jump across the wanted value is no answer.
    const double allowed = 1e-9 * std::max(std::abs(wanted_), std::abs(high.miss - low.miss));
    const bool again =
        !roots_.empty() && std::abs(root.value - roots_.back()) <= 1e-9 * std::abs(root.value);
    if (std::abs(root.miss) <= allowed && !again) roots_.push_back(root.value);
  }

  [[noreturn]] void refuse() const {
    const char* input = given_.calculation->terms[unknown_].name;
    const char* goal = given_.calculation->terms[goal_].name;
    if (least_ > most_) {
      throw OutOfRange(refusal_.empty() ? fmt::format("these inputs give no {}", goal) : refusal_);
    }
    if (least_ == most_)
      throw OutOfRange(fmt::format("{} does not depend on {} here", goal, input));
    const std::string why = wanted_ > most_    ? fmt::format("the most is {:.6g} in SI", most_)
                            : wanted_ < least_ ? fmt::format("the least is {:.6g} in SI", least_)
                                               : "the formula jumps across it";
    throw OutOfRange(fmt::format("no {} gives that {}: {}", input, goal, why));
  }

  const Sheet& given_;
  std::size_t unknown_;
  std::size_t goal_;
  double wanted_;
  double least_ = HUGE_VAL;
  double most_ = -HUGE_VAL;
  std::string refusal_;
  std::vector<double> roots_;
};

}  // namespace

std::vector<double> invert(const Sheet& given, std::size_t unknown, std::size_t goal,
                           double wanted) {
  return Inverse(given, unknown, goal, wanted).roots();
}

}  // namespace pipewave::calc
