#include "io/summary/verdict_lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/summary/event_lines.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostForEachLimit = 3;

std::string describe(const Network& network, const Finding& finding, bool violated,
                     const PressureUnit& unit, const UnitSystem& units) {
  const auto amount = [&](double value) {
    return finding.is_pressure() ? unit.text(value) : speed_text(finding, value, units);
  };
  const double margin = std::abs(finding.reached - finding.allowed);
  return line(
      fmt::format("  {} ", finding.key()),
      fmt::format(
          "{} {} \"{}\"; {} {} the limit of {}{}",
          finding.error > 0 ? unit.text(finding.reached, finding.error) : amount(finding.reached),
          fmt::format("{} {}", finding.kind() == "pipe" ? "in" : "at", finding.kind()),
          network.id_of(finding.place),
          finding.error > 0 ? unit.supported(margin, finding.error) : amount(margin),
          violated ? "past" : "within", amount(finding.allowed),
          finding.is_doubtful() ? ", a margin smaller than its error" : ""));
}

std::string headline(const RunResult& result) {
  const Verdict& verdict = result.verdict;
  if (!verdict.violations.empty()) {
    return "EXCEEDED at " + counted(verdict.violations.size(), "place") +
           (std::ranges::all_of(verdict.violations, &Finding::is_doubtful)
                ? ", but by less than the error"
                : "");
  }
  if (result.status != Status::complete) return "kept so far, but the run is not complete";
  if (result.ended_early) return "kept so far, but the extremes may be yet to come";
  if (verdict.near_misses.empty()) return "kept";
  return "kept, but by less than the error at " + counted(verdict.near_misses.size(), "place");
}

}  // namespace

std::string speed_text(const Finding& finding, double value, const UnitSystem& units) {
  if (finding.limit != Finding::Limit::max_velocity) return fmt::format("{:.1f} %", 100 * value);
  const ShownUnit unit = units.shown("m/s");
  return fmt::format("{:.2f} {}", unit.figure(value), unit.name);
}

std::string verdict_lines(const Network& network, const RunResult& result, const PressureUnit& unit,
                          const UnitSystem& units) {
  const Verdict& verdict = result.verdict;
  if (!verdict.judged) return {};
  std::string text = line("Limits", headline(result));
  for (const Finding& worst : verdict.margins) {
    std::size_t shown = 0;
    for (const auto* findings : {&verdict.violations, &verdict.near_misses}) {
      for (const Finding& finding : *findings) {
        if (finding.limit == worst.limit && shown++ < kMostForEachLimit)
          text += describe(network, finding, findings == &verdict.violations, unit, units);
      }
    }
    if (shown == 0) text += describe(network, worst, false, unit, units);
  }
  return text;
}

}  // namespace pipewave::io
