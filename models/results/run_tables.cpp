#include "models/results/run_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "models/pipe/pipe.h"
#include "models/results/document_tables.h"
#include "models/results/drawing_tables.h"
#include "models/results/verdict_columns.h"

namespace pipewave {
namespace {

Table pipes_table(const Network& network, const RunResult& result) {
  Table table{"pipes"};
  const TableBuilder columns(table, result.pipes.size());
  const auto link = [&](std::size_t i) -> const Link& {
    return network.links[result.pipes[i].link];
  };
  const auto data = [&](std::size_t i) -> const PipeData& {
    return link(i).device->pipe()->data();
  };
  const auto add = [&](const char* name, const char* units, const char* long_name,
                       auto PipeResult::* cell) {
    columns.add(name, units, long_name, [&](auto i) { return result.pipes[i].*cell; });
  };
  columns.add("id", "", "pipe", [&](auto i) { return link(i).id; });
  columns.add("from", "", "first node", [&](auto i) { return network.nodes[link(i).from].id; });
  columns.add("to", "", "second node", [&](auto i) { return network.nodes[link(i).to].id; });
  columns.add("length", "m", "length", [&](auto i) { return data(i).length; });
  columns.add("diameter", "m", "bore", [&](auto i) { return data(i).diameter; });
  add("flow", "m3/s", "flow at t = 0", &PipeResult::flow);
  add("velocity", "m/s", "mean velocity at t = 0", &PipeResult::velocity);
  add("reynolds", "1", "Reynolds number", &PipeResult::reynolds);
  add("friction_factor", "1", "Darcy friction factor", &PipeResult::friction_factor);
  add("head_loss", "m", "friction and local losses", &PipeResult::head_loss);
  add("static_pressure_from", "Pa", "static gauge pressure at the from end",
      &PipeResult::static_pressure_from);
  add("static_pressure_to", "Pa", "static gauge pressure at the to end",
      &PipeResult::static_pressure_to);
  if (result.grid) {
    columns.add("wave_speed", "m/s", "wave speed",
                [&](auto i) { return data(i).wave_speed.value(); });
    add("wave_speed_used", "m/s", "wave speed on the grid", &PipeResult::wave_speed_used);
    add("reaches", "1", "whole reaches; 0 if lumped or always closed", &PipeResult::reaches);
  }
  if (result.has_velocities)
    add("velocity_max", "m/s", "highest mean velocity, either way", &PipeResult::velocity_max);
  return table;
}

/// Adds a table for each kind of device among `entries`, such as `pumps` for the suffix `s`.
template <class Entry, class Fill>
void add_by_kind(const std::vector<Entry>& entries, std::string_view suffix, Outcome& outcome,
                 const Fill& fill) {
  std::map<std::string_view, std::vector<const Entry*>> kinds;
  for (const Entry& entry : entries) kinds[entry.readings->kind].push_back(&entry);
  for (const auto& [kind, rows] : kinds) {
    Table& table = outcome.tables.emplace_back(Table{fmt::format("{}{}", kind, suffix)});
    fill(TableBuilder(table, rows.size()), rows);
  }
}

void add_facts(const Network& network, const RunResult& result, Outcome& outcome) {
  add_by_kind(result.facts, "s", outcome, [&](const TableBuilder& columns, const auto& rows) {
    columns.add("id", "", "link", [&](auto i) { return network.id_of(rows[i]->device); });
    for (const Reading& fact : rows[0]->readings->facts)
      columns.add(fact.name, fact.units, fact.long_name,
                  [&](auto i) { return (*rows[i])[fact.quantity]; });
  });
}

void add_totals(const Network& network, const RunResult& result, Outcome& outcome) {
  add_by_kind(
      result.totals, "_totals", outcome, [&](const TableBuilder& columns, const auto& rows) {
        columns.add("id", "", rows[0]->readings->kind,
                    [&](auto i) { return network.id_of(rows[i]->machine); });
        columns.add("starts", "1", "starts during the run",
                    [&](auto i) { return rows[i]->starts; });
        columns.add("running_time", "s", "time under power",
                    [&](auto i) { return rows[i]->running_time; });
        columns.add("volume", "m3", "net volume passed", [&](auto i) { return rows[i]->volume; });
        columns.add("energy", "J", "energy taken at the shaft",
                    [&](auto i) { return rows[i]->energy; });
        columns.add("hydraulic_energy", "J", "energy given to the liquid",
                    [&](auto i) { return rows[i]->hydraulic_energy; });
      });
}

void add_errors(Table& table, HeadErrors errors) {
  table.columns.push_back(
      {"head_max_error", "m", "estimated error of the highest head", std::move(errors.highest)});
  table.columns.push_back(
      {"head_min_error", "m", "estimated error of the lowest head", std::move(errors.lowest)});
}

Table extremes_table(const Network& network, const std::vector<Extreme>& heads) {
  Table table{"extremes"};
  const TableBuilder columns(table, heads.size());
  const auto elevation = [&](std::size_t i) { return network.nodes[i].elevation; };
  columns.add("id", "", "node", [&](auto i) { return network.nodes[i].id; });
  columns.add("elevation", "m", "elevation", elevation);
  columns.add("head_initial", "m", "head at t = 0", [&](auto i) { return heads[i].initial; });
  columns.add("head_max", "m", "highest head", [&](auto i) { return heads[i].highest; });
  columns.add("head_min", "m", "lowest head", [&](auto i) { return heads[i].lowest; });
  columns.add("time_of_max", "s", "time of the highest head",
              [&](auto i) { return heads[i].time_of_highest; });
  columns.add("time_of_min", "s", "time of the lowest head",
              [&](auto i) { return heads[i].time_of_lowest; });
  columns.add("pressure_max", "Pa", "highest gauge pressure",
              [&](auto i) { return network.medium.pressure(heads[i].highest, elevation(i)); });
  columns.add("pressure_min", "Pa", "lowest gauge pressure",
              [&](auto i) { return network.medium.pressure(heads[i].lowest, elevation(i)); });
  return table;
}

Table envelope_table(const std::vector<PipeResult>& pipes, Envelope envelope) {
  std::vector<std::int64_t> rows;
  rows.reserve(envelope.distance.size());
  for (std::int64_t row = 0; const PipeResult& pipe : pipes)
    rows.insert(rows.end(), pipe.points, row++);
  Table table{"envelope"};
  table.columns.push_back({"link", "1", "row of the pipes table", std::move(rows)});
  table.columns.push_back(
      {"distance", "m", "distance from the from end", std::move(envelope.distance)});
  table.columns.push_back({"elevation", "m", "elevation", std::move(envelope.elevation)});
  table.columns.push_back({"head_initial", "m", "head at t = 0", std::move(envelope.initial)});
  table.columns.push_back({"head_max", "m", "highest head", std::move(envelope.highest)});
  table.columns.push_back({"head_min", "m", "lowest head", std::move(envelope.lowest)});
  return table;
}

Table ranges_table(const Network& network, const std::vector<DeviceRange>& rows) {
  Table table{"ranges"};
  const TableBuilder columns(table, rows.size());
  columns.add("id", "", "device", [&](auto i) { return network.id_of(rows[i].device); });
  columns.add("series", "", "quantity", [&](auto i) { return std::string(rows[i].reading->name); });
  columns.add("unit", "", "unit of the quantity",
              [&](auto i) { return std::string(rows[i].reading->units); });
  columns.add("initial", "1", "value at t = 0, in the row's unit",
              [&](auto i) { return rows[i].range.initial; });
  columns.add("min", "1", "least value, in the row's unit",
              [&](auto i) { return rows[i].range.lowest; });
  columns.add("max", "1", "greatest value, in the row's unit",
              [&](auto i) { return rows[i].range.highest; });
  columns.add("time_of_min", "s", "time of the least value",
              [&](auto i) { return rows[i].range.time_of_lowest; });
  columns.add("time_of_max", "s", "time of the greatest value",
              [&](auto i) { return rows[i].range.time_of_highest; });
  return table;
}

Table discharges_table(const Network& network, const std::vector<Discharge>& rows) {
  Table table{"discharges"};
  const TableBuilder columns(table, rows.size());
  columns.add("id", "", "relief valve, rupture disk or outlet",
              [&](auto i) { return network.id_of(rows[i].place); });
  columns.add("volume", "m3", "net volume let out", [&](auto i) { return rows[i].volume; });
  columns.add("flow_max", "m3/s", "greatest flow", [&](auto i) { return rows[i].flow_max; });
  return table;
}

Table forces_table(const Network& network, const std::vector<Extreme>& rows) {
  Table table{"forces"};
  const TableBuilder columns(table, rows.size());
  columns.add("id", "", "leg", [&](auto i) { return network.output.legs[i].id; });
  columns.add("force_max", "N", "greatest force toward its to end",
              [&](auto i) { return rows[i].highest; });
  columns.add("force_min", "N", "least force toward its to end",
              [&](auto i) { return rows[i].lowest; });
  columns.add("time_of_max", "s", "time of the greatest force",
              [&](auto i) { return rows[i].time_of_highest; });
  columns.add("time_of_min", "s", "time of the least force",
              [&](auto i) { return rows[i].time_of_lowest; });
  return table;
}

Table findings_table(const char* name, const Network& network, const std::vector<Finding>& rows,
                     bool with_errors) {
  Table table{name};
  add_findings(
      TableBuilder(table, rows.size()), [&](auto i) { return network.id_of(rows[i].place); },
      [&](auto i) { return rows[i]; }, with_errors);
  return table;
}

Table events_table(const Network& network, const std::vector<LoggedEvent>& rows) {
  Table table{"events"};
  const TableBuilder columns(table, rows.size());
  columns.add("time", "s", "time of the event", [&](auto i) { return rows[i].time; });
  columns.add("subject", "", "node or link",
              [&](auto i) { return network.id_of(rows[i].subject); });
  columns.add("what", "", "what happened", [&](auto i) { return std::string(rows[i].what); });
  columns.add("text", "", "an event of the case, in words", [&](auto i) { return rows[i].words; });
  return table;
}

Table peaks_table(const Network& network, const Verdict& verdict, bool with_errors) {
  std::vector<std::string> sides;
  std::vector<Peak> rows;
  for (const PressureBound* bound : {&verdict.highest, &verdict.lowest}) {
    if (bound->in_pipe) rows.push_back(*bound->in_pipe);
    if (bound->at_node) rows.push_back(*bound->at_node);
    sides.resize(rows.size(), bound == &verdict.highest ? "highest" : "lowest");
  }
  Table table{"peaks"};
  const TableBuilder columns(table, rows.size());
  columns.add("side", "", "highest or lowest", [&](auto i) { return sides[i]; });
  add_peaks(
      columns, [&](auto i) { return network.id_of(rows[i].place); },
      [&](auto i) { return rows[i]; }, with_errors);
  return table;
}

void add_effort(const RunResult& result, std::vector<Attribute>& attributes) {
  if (result.grid) {
    attributes.push_back({"time_step", result.grid->time_step});
    attributes.push_back({"grid_points", result.grid->points});
  }
  if (result.errors) attributes.push_back({"error_estimate", result.errors->share()});
  if (result.steps) attributes.push_back({"steps", *result.steps});
  if (result.restarts) attributes.push_back({"restarts", *result.restarts});
  attributes.push_back({"threads", result.threads});
  if (result.grid) attributes.push_back({"simd", result.grid->instruction_set});
}

}  // namespace

Outcome tabulate(const Network& network, RunResult& result) {
  Outcome outcome{.status = result.status,
                  .failure = result.failure,
                  .warnings = result.warnings,
                  .notes = result.notes};
  std::vector<Table>& tables = outcome.tables;
  Table pipes = pipes_table(network, result);
  add_facts(network, result, outcome);
  add_drawing(network, result, pipes, outcome);
  add_document(network, result, pipes, outcome);
  tables.insert(tables.begin(), std::move(pipes));
  tables.push_back(extremes_table(network, result.heads));
  const bool with_errors = result.errors.has_value();
  if (result.errors) add_errors(tables.back(), result.errors->nodes);
  if (auto envelope = std::exchange(result.envelope, std::nullopt)) {
    std::vector<double> cavities = std::move(envelope->cavity);
    const std::size_t rows = envelope->distance.size();
    tables.push_back(envelope_table(result.pipes, std::move(*envelope)));
    if (result.errors) add_errors(tables.back(), std::exchange(result.errors->points, {}));
    if (result.grid && network.analysis.cavitation != Analysis::Cavitation::none) {
      cavities.resize(rows);
      tables.back().columns.push_back(
          {"cavity_volume_max", "m3", "largest cavity", std::move(cavities)});
    }
  }
  if (!result.ranges.empty()) tables.push_back(ranges_table(network, result.ranges));
  add_totals(network, result, outcome);
  if (!result.discharges.empty()) tables.push_back(discharges_table(network, result.discharges));
  if (!result.forces.empty()) tables.push_back(forces_table(network, result.forces));
  if (result.verdict.judged) {
    tables.push_back(findings_table("margins", network, result.verdict.margins, with_errors));
    tables.push_back(findings_table("violations", network, result.verdict.violations, with_errors));
    if (with_errors)
      tables.push_back(findings_table("near_misses", network, result.verdict.near_misses, true));
  }
  tables.push_back(events_table(network, result.events));
  tables.push_back(peaks_table(network, result.verdict, with_errors));
  add_effort(result, outcome.attributes);
  return outcome;
}

}  // namespace pipewave
