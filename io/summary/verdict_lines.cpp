#include "io/summary/verdict_lines.h"

#include <fmt/format.h>

#include <cmath>

#include "io/summary/event_lines.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostForEachLimit = 3;

std::string describe(const Network& network, const Finding& finding, bool violated,
                     const PressureUnit& unit) {
  const auto amount = [&](double value) {
    return finding.limit == Finding::Limit::max_velocity ? fmt::format("{:.2f} m/s", value)
                                                         : unit.text(value);
  };
  return line(
      fmt::format("  {}", finding.key()),
      fmt::format("{} {} \"{}\"; {} {} the limit of {}", amount(finding.reached),
                  finding.place.kind == Element::Kind::link ? "in pipe" : "at node",
                  network.id_of(finding.place), amount(std::abs(finding.reached - finding.allowed)),
                  violated ? "past" : "within", amount(finding.allowed)));
}

}  // namespace

std::string verdict_lines(const Network& network, const RunResult& result,
                          const PressureUnit& unit) {
  const Verdict& verdict = result.verdict;
  if (!verdict.judged) return {};
  const std::size_t places = verdict.violations.size();
  const char* kept =
      result.status == Status::complete ? "kept" : "kept so far, but the run is not complete";
  std::string text = line(
      "Limits",
      places == 0 ? kept : fmt::format("EXCEEDED at {} place{}", places, places == 1 ? "" : "s"));
  for (const Finding& worst : verdict.margins) {
    std::size_t shown = 0;
    for (const Finding& violation : verdict.violations) {
      if (violation.limit == worst.limit && shown++ < kMostForEachLimit)
        text += describe(network, violation, true, unit);
    }
    if (shown == 0) text += describe(network, worst, false, unit);
  }
  return text;
}

}  // namespace pipewave::io
