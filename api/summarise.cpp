#include "api/summarise.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "api/happenings.h"
#include "api/pressure_range.h"
#include "api/steady_listing.h"
#include "api/verdict.h"

namespace pipewave::api {
namespace {

constexpr double kPascalsInBar = 1e5;

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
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

PressureUnit pressure_unit(const Model& model, const PressureRange& range) {
  if (!model.medium.fluid.gas || !range.highest.overall()) return {};
  return PressureUnit::for_gas(
      std::max(range.highest.overall()->pressure, -range.lowest.overall()->pressure));
}

/// How the pressures of one summary are written. The head of a gas would tell a reader nothing.
struct Wording {
  PressureUnit unit;
  bool gas;
};

std::string describe(const PressureExtreme& extreme, bool with_time, const Wording& wording) {
  std::string text = wording.unit.text(extreme.pressure) + " ";
  if (!wording.gas) text += fmt::format("({:.2f} m) ", tidy(extreme.pressure_head, 2));
  text += extreme.distance ? fmt::format("in pipe \"{}\", {:.6g} m along", extreme.id,
                                         std::round(*extreme.distance * 10) / 10)
                           : fmt::format("at node \"{}\"", extreme.id);
  if (with_time && extreme.time) text += fmt::format(", t = {:.6g} s", *extreme.time);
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

  const Wording wording{pressure_unit(model, range), model.medium.fluid.gas.has_value()};
  std::string text = heading(model) + status_line(outcome);
  const Table* solved = outcome.table("solved");
  if (solved != nullptr) text += line("Solved", solved->texts("text")[0]);
  for (const Entry& entry : verdict(outcome, wording.unit)) text += line(entry.label, entry.text);
  text += bound_lines(start_only ? "Highest at start" : "Highest pressure", range.highest,
                      !start_only, wording);
  text += bound_lines(start_only ? "Lowest at start" : "Lowest pressure", range.lowest, !start_only,
                      wording);
  if (steady)
    text += steady_listing(rows, model.medium, wording.unit) + pump_listing(outcome, model.medium);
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
