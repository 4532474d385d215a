#include "api/summarise.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "api/happenings.h"
#include "api/pressure_range.h"
#include "api/verdict.h"

namespace pipewave::api {
namespace {

constexpr double kPascalsInBar = 1e5;
constexpr double kLitresInCubicMetre = 1e3;
constexpr std::size_t kMostListed = 25;  // nodes, or links, that still fit a screen

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// A value to be shown with `decimals` places, without the sign of a rounded-away residue.
double tidy(double value, int decimals) {
  return std::abs(value) < 0.5 * std::pow(10.0, -decimals) ? 0 : value;
}

template <class Value>
const Value* attribute(const Outcome& outcome, std::string_view name) {
  const Attribute* found = outcome.attribute(name);
  return found == nullptr ? nullptr : std::get_if<Value>(&found->value);
}

std::string heading(const Model& model) {
  std::string analysis(name_of(model.analysis.type));
  std::ranges::replace(analysis, '_', ' ');
  if (model.analysis.type != Analysis::Type::steady) {
    analysis += fmt::format(" for {:g} s", model.analysis.duration);
  }
  return (model.title.empty() ? "" : model.title + "\n") +
         line("Analysis", fmt::format("{}; {}, {}", analysis, counted(model.nodes.size(), "node"),
                                      counted(model.links.size(), "link")));
}

std::string describe(const PressureExtreme& extreme, bool with_time) {
  std::string text =
      fmt::format("{:.2f} bar ({:.2f} m) ", tidy(extreme.pressure / kPascalsInBar, 2),
                  tidy(extreme.pressure_head, 2));
  text += extreme.distance ? fmt::format("in pipe \"{}\", {:.6g} m along", extreme.id,
                                         std::round(*extreme.distance * 10) / 10)
                           : fmt::format("at node \"{}\"", extreme.id);
  if (with_time && extreme.time) text += fmt::format(", t = {:.6g} s", *extreme.time);
  return text;
}

std::string bound_lines(std::string_view label, const PressureBound& bound, bool with_time) {
  if (!bound.overall()) return {};
  std::string text = line(label, describe(*bound.overall(), with_time));
  if (bound.in_pipe) text += line("  among the nodes", describe(*bound.at_node, with_time));
  return text;
}

std::size_t letters_in(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// Heads and flows of the recorded elements, if they are few.
std::string steady_listing(const FirstRow& rows) {
  const auto heads = rows.values("head");
  const auto pressures = rows.values("pressure");
  const auto flows = rows.values("flow");
  if (heads.size() > kMostListed || flows.size() > kMostListed) return {};
  std::size_t width = 16;
  for (const auto& head : heads) width = std::max(width, letters_in(head.id));
  for (const auto& flow : flows) width = std::max(width, letters_in(flow.id));

  std::string text;
  if (!heads.empty()) {
    text += fmt::format("\n{:<{}}{:>12}{:>16}\n", "node", width, "head [m]", "pressure [bar]");
  }
  for (std::size_t i = 0; i < heads.size(); ++i) {
    text += fmt::format("{:<{}}{:12.3f}{:16.3f}\n", heads[i].id, width, tidy(heads[i].value, 3),
                        tidy(pressures.at(i).value / kPascalsInBar, 3));
  }
  if (!flows.empty()) text += fmt::format("\n{:<{}}{:>12}\n", "link", width, "flow [L/s]");
  for (const auto& flow : flows) {
    const double litres = tidy(flow.value * kLitresInCubicMetre, 6);
    const int decimals = litres != 0 && std::abs(litres) < 0.1 ? 6 : 3;
    text += fmt::format("{:<{}}{:12.{}f}\n", flow.id, width, litres, decimals);
  }
  return text.empty() ? text : text + "\n";
}

std::string pump_listing(const Outcome& outcome) {
  const Table* pumps = outcome.table("pumps");
  if (pumps == nullptr || pumps->texts("id").size() > kMostListed) return {};
  std::string text;
  for (std::size_t i = 0; i < pumps->texts("id").size(); ++i) {
    const auto cell = [&](std::string_view column) { return pumps->numbers(column)[i]; };
    std::string content = fmt::format("\"{}\" {:.5g} L/s at {:.5g} m", pumps->texts("id")[i],
                                      tidy(cell("flow") * kLitresInCubicMetre, 6), cell("head"));
    if (cell("efficiency") > 0) {
      content += fmt::format(", {:.4g} kW, {:.3g} % efficient", cell("power") / 1e3,
                             100 * cell("efficiency"));
    }
    text +=
        line("Pump", content + fmt::format(", NPSH available {:.3g} m", cell("npsh_available")));
  }
  return text;
}

std::string siphon_listing(const Outcome& outcome) {
  const Table* siphons = outcome.table("siphons");
  std::string text;
  for (std::size_t i = 0;
       siphons != nullptr && i < std::min(siphons->texts("id").size(), kMostListed); ++i) {
    text += line("Siphon",
                 fmt::format("\"{}\" starts with {:.3f} bar at its crest", siphons->texts("id")[i],
                             tidy(siphons->numbers("crest_pressure")[i] / kPascalsInBar, 3)));
  }
  return text;
}

std::string grid_line(const Outcome& outcome) {
  const auto* step = attribute<double>(outcome, "time_step");
  const auto* points = attribute<std::int64_t>(outcome, "grid_points");
  const auto* steps = attribute<std::int64_t>(outcome, "steps");
  if (step == nullptr || points == nullptr || steps == nullptr) return {};
  return line("Grid", fmt::format("{}, {} of {:.4g} ms", counted(*points, "point"),
                                  counted(*steps, "step"), *step * 1e3));
}

std::string size_line(const Layout& layout) {
  const double megabytes = 1e-6 * sizeof(double) * static_cast<double>(layout.expected_rows) *
                           static_cast<double>(layout.row_width() + 1);
  return line("Would record",
              fmt::format("{} of {}, {}", counted(layout.expected_rows, "row"),
                          counted(layout.row_width(), "value"),
                          megabytes < 1 ? "under 1 MB" : fmt::format("{:.0f} MB", megabytes)));
}

std::string status_line(const Outcome& outcome) {
  if (outcome.status == Status::complete) return {};
  return line(outcome.status == Status::failed ? "FAILED" : "INTERRUPTED",
              fmt::format("at t = {:.6g} s; the figures stop there", outcome.end_time));
}

std::string file_line(const io::Saved& saved, std::size_t rows) {
  return line("Results", fmt::format("{} ({}){}", saved.path.string(), counted(rows, "row"),
                                     saved.beside_earlier ? "; the earlier file is kept" : ""));
}

Summary::Status public_status(Status status) {
  if (status == Status::complete) return Summary::Status::complete;
  return status == Status::failed ? Summary::Status::failed : Summary::Status::interrupted;
}

}  // namespace

Summary summarise(const Model& model, const Outcome& outcome, const FirstRow& rows,
                  const std::optional<io::Saved>& saved) {
  const PressureRange range = pressure_range(model, outcome);
  const bool steady = model.analysis.type == Analysis::Type::steady;
  const bool start_only = !saved && !steady;

  std::string text = heading(model) + status_line(outcome);
  const Table* solved = outcome.table("solved");
  if (solved != nullptr) text += line("Solved", solved->texts("text")[0]);
  for (const Entry& entry : verdict(outcome)) text += line(entry.label, entry.text);
  text +=
      bound_lines(start_only ? "Highest at start" : "Highest pressure", range.highest, !start_only);
  text +=
      bound_lines(start_only ? "Lowest at start" : "Lowest pressure", range.lowest, !start_only);
  if (steady) text += steady_listing(rows) + pump_listing(outcome);
  text += siphon_listing(outcome);
  const bool slow = saved && model.analysis.type != Analysis::Type::water_hammer;
  for (const Entry& entry : happenings(outcome, slow)) text += line(entry.label, entry.text);
  text += grid_line(outcome);
  if (start_only) text += size_line(rows.layout());
  for (const std::string& note : outcome.notes) text += line("Note", note);
  text +=
      line("Warnings", outcome.warnings.empty() ? "none" : fmt::to_string(outcome.warnings.size()));
  if (saved) text += file_line(*saved, rows.rows_seen());

  return {.status = public_status(outcome.status),
          .failure = outcome.failure,
          .file = saved ? saved->path : std::filesystem::path(),
          .warnings = outcome.warnings,
          .notes = outcome.notes,
          .highest = range.highest.overall(),
          .lowest = range.lowest.overall(),
          .violations = violations_of(outcome),
          .solved = solved != nullptr ? std::optional(solved->numbers("value")[0]) : std::nullopt,
          .text = std::move(text)};
}

}  // namespace pipewave::api
