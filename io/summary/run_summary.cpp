#include "io/summary/run_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "io/summary/event_lines.h"
#include "io/summary/steady_listing.h"
#include "io/summary/uncertain.h"
#include "io/summary/verdict_lines.h"
#include "io/text/text.h"
#include "models/results/misfit.h"

namespace pipewave::io {
namespace {

constexpr double kPascalsInBar = 1e5;

std::string heading(const Network& network) {
  std::string analysis(name_of(network.analysis.type));
  std::ranges::replace(analysis, '_', ' ');
  if (network.analysis.type != Analysis::Type::steady) {
    analysis += fmt::format(" for {:g} s", network.analysis.duration);
  }
  return line("Analysis", fmt::format("{}; {}, {}", analysis, counted(network.nodes.size(), "node"),
                                      counted(network.links.size(), "link")));
}

PressureUnit pressure_unit(const Network& network, const Verdict& verdict) {
  if (!network.medium.fluid.gas || !verdict.highest.overall()) return {};
  return PressureUnit::for_gas(
      std::max(verdict.highest.overall()->pressure, -verdict.lowest.overall()->pressure));
}

/// How the pressures of one summary are written. The head of a gas would tell a reader nothing.
struct Wording {
  const Network& network;
  PressureUnit unit;
  bool with_errors;
  ShownUnit length;
};

std::string describe(const Peak& peak, bool with_time, const Wording& wording) {
  const std::string& id = wording.network.id_of(peak.place);
  const Medium& medium = wording.network.medium;
  std::string text =
      wording.unit.text(peak.pressure,
                        wording.with_errors ? std::optional(peak.error) : std::nullopt) +
      " ";
  if (!medium.fluid.gas)
    text += fmt::format("({} {}) ",
                        Uncertain(wording.length.figure(peak.pressure_head),
                                  wording.length.figure(peak.error / medium.specific_weight()), 2)
                            .value,
                        wording.length.name);
  text += peak.distance ? fmt::format("in pipe \"{}\", {:.6g} m along", id,
                                      std::round(*peak.distance * 10) / 10)
                        : fmt::format("at node \"{}\"", id);
  if (with_time && peak.time) text += fmt::format(", t = {:.6g} s", *peak.time);
  return text;
}

std::string bound_lines(std::string_view label, const PressureBound& bound, bool with_time,
                        const Wording& wording) {
  if (!bound.overall()) return {};
  std::string text = line(label, describe(*bound.overall(), with_time, wording));
  if (bound.in_pipe)
    text += line("  among the nodes", describe(*bound.at_node, with_time, wording));
  return text;
}

std::string siphon_listing(const Network& network, const RunResult& result) {
  std::string text;
  for (std::size_t listed = 0; const DeviceFacts& facts : result.facts) {
    const double crest = facts[Quantity::crest_pressure];
    if (std::isnan(crest) || listed++ >= kMostListed) continue;
    text +=
        line("Siphon", fmt::format("\"{}\" starts with {:.3f} bar at its crest",
                                   network.id_of(facts.device), tidy(crest / kPascalsInBar, 3)));
  }
  return text;
}

std::string misfit_lines(const Network& network, const RunResult& result) {
  std::string text;
  for (std::size_t i = 0; i < result.traces.size(); ++i) {
    const Measurement& measured = network.measured[i];
    const Misfit misfit = misfit_of(measured, result.traces[i]);
    const bool pressure = measured.quantity == Quantity::pressure;
    text += line(
        i == 0 ? "Misfit" : "",
        fmt::format("\"{}\" {:.3g} {} rms, over {}", measured.id, misfit.rms / (pressure ? 1e3 : 1),
                    pressure ? "kPa" : measured.unit(), counted(misfit.count, "reading")));
  }
  return text;
}

std::string grid_line(const RunResult& result) {
  if (!result.grid) return {};
  return line("Grid",
              fmt::format("{}, {} of {:.4g} ms", counted(result.grid->points, "point"),
                          counted(result.steps.value_or(0), "step"), result.grid->time_step * 1e3));
}

std::string error_line(const RunResult& result, const ShownUnit& length) {
  if (!result.errors) return {};
  const ErrorEstimate& errors = *result.errors;
  std::string text = fmt::format("at most {} {}, or {} % of the largest swing",
                                 Uncertain(0, length.figure(errors.largest), 2).error, length.name,
                                 Uncertain(0, 100 * errors.share(), 2).error);
  if (errors.outlook == ErrorEstimate::Outlook::chaotic)
    text += "; cavities or air make the run chaotic, so refining will not shrink it";
  if (errors.outlook == ErrorEstimate::Outlook::cavities)
    text += "; after cavities or air, refining may not shrink it";
  return line("Grid error", text);
}

std::string size_line(const Layout& layout) {
  const double megabytes = 1e-6 * layout.expected_bytes();
  return line("Would record",
              fmt::format("{} of {}, {}", counted(layout.expected_rows, "row"),
                          counted(layout.row_width(), "value"),
                          megabytes < 1 ? "under 1 MB" : fmt::format("{:.0f} MB", megabytes)));
}

std::string status_line(const Network& network, const RunResult& result) {
  if (const std::optional<Condition>& stop = network.analysis.stop_when; stop && result.stopped) {
    return line(
        "Stopped",
        fmt::format(
            "at t = {:.6g} s; stop_when stopped the run, because the {} of {} is {} its mark",
            result.end_time, name_of(stop->quantity), network.label(stop->subject),
            stop->above ? "above" : "below"));
  }
  if (result.status == Status::complete) return {};
  return line(result.status == Status::failed ? "FAILED" : "INTERRUPTED",
              fmt::format("at t = {:.6g} s; the figures stop there", result.end_time));
}

std::string file_line(const Saved& saved, std::size_t rows) {
  return line("Results", fmt::format("{} ({}){}", saved.path.string(), counted(rows, "row"),
                                     saved.beside_earlier ? "; the earlier file is kept" : ""));
}

}  // namespace

std::string summarise(const Network& network, const RunResult& result, const FirstRow& rows,
                      const Occasion& occasion) {
  const Verdict& verdict = result.verdict;
  const bool steady = network.analysis.type == Analysis::Type::steady;
  const bool start_only = occasion.check_only && !steady;

  const Wording wording{network, pressure_unit(network, verdict).in(occasion.units),
                        result.errors.has_value(), occasion.units.shown("m")};
  std::string text = heading(network) + status_line(network, result);
  if (!occasion.solved.empty()) text += line("Solved", occasion.solved);
  for (std::size_t i = 0; i < occasion.fitted.size(); ++i)
    text += line(i == 0 ? "Fitted" : "", occasion.fitted[i]);
  text += misfit_lines(network, result);
  text += verdict_lines(network, result, wording.unit, occasion.units);
  text += bound_lines(start_only ? "Highest at start" : "Highest pressure", verdict.highest,
                      !start_only, wording);
  text += bound_lines(start_only ? "Lowest at start" : "Lowest pressure", verdict.lowest,
                      !start_only, wording);
  if (steady)
    text += steady_listing(rows, network.medium, wording.unit, occasion.units) +
            pump_listing(network, result);
  text += siphon_listing(network, result);
  text +=
      event_lines(network, result,
                  !occasion.check_only && network.analysis.type != Analysis::Type::water_hammer);
  text += grid_line(result) + error_line(result, wording.length);
  if (start_only) text += size_line(rows.layout());
  for (const std::string& note : result.notes) text += line("Note", note);
  text +=
      line("Warnings", result.warnings.empty() ? "none" : fmt::to_string(result.warnings.size()));
  text = (occasion.title.empty() ? "" : printable(occasion.title) + "\n") +
         occasion.units.restate(text);
  if (occasion.saved) text += file_line(*occasion.saved, rows.rows_seen());
  return text;
}

}  // namespace pipewave::io
