#include "api/sweep_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "api/happenings.h"
#include "api/pressure_unit.h"
#include "api/sweep_design.h"
#include "io/input/text.h"

namespace pipewave::api {
namespace {

constexpr std::size_t kMostShown = 3;
constexpr double kDuctPressure = 1e4;  // Pa; below it, hundredths of a bar say too little

/// One word to a POSIX shell, whatever it holds.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : io::printable(text)) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string overrides_of(const io::SweepPlan& plan, std::size_t run) {
  const std::vector<double> values = values_of_run(plan, run);
  std::vector<std::string> words;
  words.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const io::Parameter& parameter = plan.axes[i].parameter;
    words.push_back("--set " + shell_word(parameter.path + "=" + parameter.exact(values[i])));
  }
  return fmt::to_string(fmt::join(words, " "));
}

std::string worst_runs(std::string_view label, const io::SweepPlan& plan,
                       const std::vector<double>& pressures, double sign,
                       const PressureUnit& unit) {
  std::vector<std::size_t> runs;
  for (std::size_t run = 0; run < pressures.size(); ++run) {
    if (std::isfinite(pressures[run])) runs.push_back(run);
  }
  std::ranges::stable_sort(runs, {}, [&](std::size_t run) { return -sign * pressures[run]; });
  std::string text;
  for (std::size_t i = 0; i < std::min(runs.size(), kMostShown); ++i) {
    text += line(i == 0 ? label : "", fmt::format("{} in run {}: {}", unit.text(pressures[runs[i]]),
                                                  runs[i], overrides_of(plan, runs[i])));
  }
  if (!plan.seed || runs.empty()) return text;
  std::vector<std::string> parts;
  for (const int percent : {5, 50, 95, 99}) {
    const double place = (100 - percent) / 100.0 * static_cast<double>(runs.size() - 1);
    const double value = std::lerp(pressures[runs[static_cast<std::size_t>(place)]],
                                   pressures[runs[static_cast<std::size_t>(std::ceil(place))]],
                                   place - std::floor(place));
    parts.push_back(
        fmt::format("{} %: {}", sign > 0 ? percent : 100 - percent, unit.figure(value)));
  }
  return text + line("  percentiles", fmt::format("{} {}", fmt::join(parts, ", "), unit.name));
}

bool has_failed(std::int64_t status) { return status == 1 || status == 2; }

std::string first_messages(std::string_view label, const io::SweepPlan& plan,
                           const io::SweepResults& results, bool failures) {
  std::string text;
  std::size_t count = 0;
  for (const auto& [run, message] : results.messages) {
    if (has_failed(results.exit_status[run]) != failures || count++ >= (failures ? kMostShown : 1))
      continue;
    text += line("", fmt::format("run {}: {}", run, message)) +
            line("", "  " + overrides_of(plan, run));
  }
  return count == 0 ? ""
                    : line(label, fmt::format("in {} run{}; see the table \"messages\"", count,
                                              count == 1 ? "" : "s")) +
                          text;
}

}  // namespace

SweepSummary summarise_sweep(const std::string& title, const std::string& overrides,
                             const io::SweepPlan& plan, const io::SweepResults& results,
                             bool has_limits, std::size_t resumed, const io::Saved& saved) {
  SweepSummary summary{.file = saved.path, .runs = plan.runs, .resumed = resumed};
  summary.done = plan.runs - std::ranges::count(results.exit_status, io::kNotRun);
  summary.failed = std::ranges::count_if(results.exit_status, has_failed);
  summary.exceeded = std::ranges::count(results.exit_status, 3);
  summary.interrupted = summary.done < plan.runs;
  std::string& text = summary.text;
  text =
      (title.empty() ? "" : title + "\n") +
      line("Sweep", fmt::format("{} {}{}", plan.runs,
                                plan.seed ? fmt::format("random runs, seed {}", *plan.seed)
                                          : "runs on a grid",
                                resumed > 0 ? fmt::format("; {} were done earlier", resumed) : ""));
  std::istringstream changes(overrides);
  bool first = true;
  for (std::string change; std::getline(changes, change); first = false) {
    text += line(first ? "In every run" : "", "--set " + shell_word(change));
  }
  if (summary.interrupted)
    text += line("INTERRUPTED", fmt::format("after {} runs; --resume does the rest", summary.done));
  const std::size_t judged = summary.done - summary.failed;
  if ((has_limits || summary.exceeded > 0) && judged > 0) {
    text += line("Limits",
                 summary.exceeded == 0
                     ? fmt::format("kept in all {} runs that ended", judged)
                     : fmt::format("EXCEEDED in {} of {} runs ({:.3g} %)", summary.exceeded, judged,
                                   100.0 * static_cast<double>(summary.exceeded) /
                                       static_cast<double>(judged)));
  }
  double largest = 0;
  for (const auto side : {io::kHighestPressure, io::kLowestPressure}) {
    for (const double pressure : results.by_run[side])
      largest = std::fmax(largest, std::abs(pressure));
  }
  const PressureUnit unit =
      largest < kDuctPressure ? PressureUnit::for_gas(largest) : PressureUnit();
  text += worst_runs("Highest pressure", plan, results.by_run[io::kHighestPressure], 1, unit);
  text += worst_runs("Lowest pressure", plan, results.by_run[io::kLowestPressure], -1, unit);
  text += first_messages("FAILED", plan, results, true) +
          first_messages("Warnings", plan, results, false);
  text += line("Results",
               saved.path.string() + (saved.beside_earlier ? "; the earlier file is kept" : ""));
  return summary;
}

}  // namespace pipewave::api
