#include "io/summary/sweep_summary.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <sstream>
#include <utility>
#include <vector>

#include "io/summary/event_lines.h"
#include "io/summary/pressure_unit.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostShown = 3;

/// One word to a POSIX shell, whatever it holds.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view character = text.substr(i, text[i] == '\xC2' ? 2 : 1);
    i += character.size() - 1;
    if (character == "'") {
      word += "'\\''";
    } else if (printable(character) == character) {
      word += character;
    } else {  // a control character, which must not reach the terminal as it is
      word += "'$'";
      for (const unsigned char byte : character) word += fmt::format("\\x{:02x}", byte);
      word += "''";
    }
  }
  return word + "'";
}

std::string overrides_of(const SweepPlan& plan, const SweepInputs& inputs, std::size_t run) {
  const auto values = std::span(inputs.values).subspan(run * plan.axes.size(), plan.axes.size());
  std::vector<std::string> words;
  words.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Parameter& parameter = plan.axes[i].parameter;
    words.push_back("--set " + shell_word(parameter.path + "=" + parameter.exact(values[i])));
  }
  return fmt::to_string(fmt::join(words, " "));
}

std::string worst_runs(std::string_view label, const SweepPlan& plan, const SweepInputs& inputs,
                       const std::vector<double>& pressures, double sign, const PressureUnit& unit,
                       std::optional<double> error) {
  std::vector<std::size_t> runs;
  for (std::size_t run = 0; run < pressures.size(); ++run) {
    if (std::isfinite(pressures[run])) runs.push_back(run);
  }
  std::ranges::stable_sort(runs, {}, [&](std::size_t run) { return -sign * pressures[run]; });
  std::string text;
  for (std::size_t i = 0; i < std::min(runs.size(), kMostShown); ++i) {
    text += line(i == 0 ? label : "",
                 fmt::format("{} in run {}: {}",
                             unit.text(pressures[runs[i]], i == 0 ? error : std::nullopt), runs[i],
                             overrides_of(plan, inputs, runs[i])));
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

std::string first_messages(std::string_view label, const SweepPlan& plan, const SweepInputs& inputs,
                           const SweepResults& results, bool failures) {
  std::string text;
  std::size_t count = 0;
  for (const auto& [run, message] : results.messages) {
    if (has_failed(results.exit_status[run]) != failures || count++ >= (failures ? kMostShown : 1))
      continue;
    text += line("", fmt::format("run {}: {}", run, message)) +
            line("", "  " + overrides_of(plan, inputs, run));
  }
  return count == 0 ? ""
                    : line(label, fmt::format("in {} run{}; see the table \"messages\"", count,
                                              count == 1 ? "" : "s")) +
                          text;
}

}  // namespace

std::string summarise_sweep(const SweepPlan& plan, const SweepInputs& inputs,
                            const SweepResults& results, const SweepOccasion& occasion) {
  const auto& [title, overrides, has_limits, resumed, saved, grid, errors, units] = occasion;
  const SweepResults::Counts counts = results.counts();
  std::string text =
      (title.empty() ? "" : printable(title) + "\n") +
      line("Sweep", fmt::format("{} {}{}", plan.runs,
                                plan.seed ? fmt::format("random runs, seed {}", *plan.seed)
                                          : "runs on a grid",
                                resumed > 0 ? fmt::format("; {} were done earlier", resumed) : ""));
  std::istringstream changes(overrides);
  bool first = true;
  for (std::string change; std::getline(changes, change); first = false) {
    text += line(first ? "In every run" : "", "--set " + shell_word(change));
  }
  for (const std::string& change : grid)
    text += line(std::exchange(first, false) ? "In every run" : "", "--set " + shell_word(change));
  if (counts.done < plan.runs)
    text += line("INTERRUPTED", fmt::format("after {} runs; --resume does the rest", counts.done));
  const std::size_t judged = counts.done - counts.failed;
  if ((has_limits || counts.exceeded > 0) && judged > 0) {
    text += line("Limits",
                 counts.exceeded == 0
                     ? fmt::format("kept in all {} runs that ended", judged)
                     : fmt::format("EXCEEDED in {} of {} runs ({:.3g} %)", counts.exceeded, judged,
                                   100.0 * static_cast<double>(counts.exceeded) /
                                       static_cast<double>(judged)));
  }
  double largest = 0;
  for (const auto side : {kHighestPressure, kLowestPressure}) {
    for (const double pressure : results.by_run[side])
      largest = std::fmax(largest, std::abs(pressure));
  }
  const PressureUnit unit = PressureUnit::for_runs(largest).in(units);
  text += worst_runs("Highest pressure", plan, inputs, results.by_run[kHighestPressure], 1, unit,
                     errors.highest);
  text += worst_runs("Lowest pressure", plan, inputs, results.by_run[kLowestPressure], -1, unit,
                     errors.lowest);
  text += units.restate(first_messages("FAILED", plan, inputs, results, true) +
                        first_messages("Warnings", plan, inputs, results, false));
  for (const std::string& warning : errors.warnings)
    text += line("Warning", units.restate(warning));
  text += line("Results",
               saved.path.string() + (saved.beside_earlier ? "; the earlier file is kept" : ""));
  return text;
}

}  // namespace pipewave::io
