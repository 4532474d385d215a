#include "models/results/document_tables.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "models/pipe/pipe.h"
#include "models/results/misfit.h"
#include "models/results/table_builder.h"

namespace pipewave {
namespace {

TableBuilder new_table(Outcome& outcome, const char* name, std::size_t rows) {
  return {outcome.tables.emplace_back(Table{name}), rows};
}

void add_pipe_inputs(const Network& network, const RunResult& result, Table& table) {
  using enum Friction::Kind;
  const auto link = [&](std::size_t i) -> const Link& {
    return network.links[result.pipes[i].link];
  };
  const auto data = [&](std::size_t i) -> const PipeData& {
    return link(i).device->pipe()->data();
  };
  const TableBuilder columns(table, result.pipes.size());
  // A city has many pipes, so a column that says nothing is left out.
  const auto add_if_any = [&](const char* name, const char* units, const char* about,
                              const auto& applies, const auto& value) {
    for (std::size_t i = 0; i < result.pipes.size(); ++i) {
      if (!applies(i)) continue;
      columns.add(name, units, about,
                  [&](auto row) -> double { return applies(row) ? value(row) : std::nan(""); });
      return;
    }
  };
  const auto add_friction = [&](const char* name, const char* units, const char* about,
                                Friction::Kind kind, Friction::Kind alike) {
    add_if_any(
        name, units, about,
        [&](auto i) { return data(i).friction.kind == kind || data(i).friction.kind == alike; },
        [&](auto i) { return data(i).friction.value; });
  };
  const auto add_flag = [&](const char* name, const char* about, const auto& holds) {
    add_if_any(name, "1", about, holds, [](auto) { return 1; });
  };
  add_friction("roughness", "m", "roughness of the wall", roughness, roughness);
  add_friction("friction_factor_given", "1", "fixed Darcy factor", factor, factor);
  add_friction("hazen_williams", "1", "Hazen-Williams C", hazen_williams, hazen_williams);
  add_friction("manning", "1", "Manning's n", manning, manning);
  add_friction("specific_resistance", "s2/m6", "specific resistance", specific_resistance,
               corrected_resistance);
  add_if_any(
      "loss", "1", "sum of the local loss coefficients", [&](auto i) { return data(i).loss != 0; },
      [&](auto i) { return data(i).loss; });
  add_flag("roughness_is_typical", "1 if it is that of the material",
           [&](auto i) { return data(i).roughness_from_material; });
  add_flag("wave_speed_is_derived", "1 if it follows from the wall",
           [&](auto i) { return data(i).speed_from_wall; });
  add_flag("closed", "1 if it is drawn closed", [&](auto i) { return link(i).closed; });
  add_flag("check_valve", "1 if it has one", [&](auto i) { return link(i).check_valve; });
  const std::vector<Limits> local = local_limits_by(network, Element::Kind::link);
  const auto allowance = [&](std::size_t i) {
    const std::optional<double>& own = local[result.pipes[i].link].surge_allowance;
    return own.value_or(network.limits.surge_allowance.value_or(0));
  };
  add_if_any(
      "surge_allowance", "1", "share by which a transient may pass its limit",
      [&](auto i) { return network.analysis.transient() && allowance(i) > 0; }, allowance);
}

void add_ratings(const Network& network, Outcome& outcome) {
  std::vector<std::pair<const Link*, Curve::Knot>> rows;
  for (const Link& link : network.links) {
    for (const Curve::Knot& step : link.ratings) rows.emplace_back(&link, step);
  }
  if (rows.empty()) return;
  const TableBuilder columns = new_table(outcome, "ratings", rows.size());
  columns.add("id", "", "pipe", [&](auto i) { return rows[i].first->id; });
  columns.add("distance", "m", "from where it holds", [&](auto i) { return rows[i].second.x; });
  columns.add("rating", "Pa", "rated gauge pressure", [&](auto i) { return rows[i].second.y; });
}

void add_demands(const Network& network, Outcome& outcome) {
  std::vector<std::int64_t> rows;
  for (std::int64_t row = 0; const Node& node : network.nodes) {
    if (node.demand != 0 || node.leak != 0) rows.push_back(row);
    ++row;
  }
  if (rows.empty()) return;
  const bool gas = network.medium.fluid.gas.has_value();
  const TableBuilder columns = new_table(outcome, "draws", rows.size());
  columns.add("node_index", "1", "row of the extremes table", [&](auto i) { return rows[i]; });
  columns.add("demand", gas ? "kg/s" : "m3/s", "demand before any pattern or event", [&](auto i) {
    return network.nodes[rows[i]].demand * (gas ? network.medium.fluid.density : 1);
  });
  columns.add("leak", "m2", "effective area of its leak",
              [&](auto i) { return network.nodes[rows[i]].leak; });
}

void add_inputs(const Network& network, const RunResult& result, Outcome& outcome) {
  std::vector<Input> rows = network.inputs;
  rows.insert(rows.end(), result.estimates.begin(), result.estimates.end());
  const TableBuilder columns = new_table(outcome, "inputs", rows.size());
  columns.add("element", "", "what it describes", [&](auto i) { return rows[i].element; });
  columns.add("key", "", "its key in the case", [&](auto i) { return rows[i].key; });
  columns.add("text", "", "the value as it was understood", [&](auto i) { return rows[i].text; });
  columns.add("origin", "", "given, defaults, default or estimated",
              [&](auto i) { return std::string(rows[i].origin); });
}

void add_presentation(const Presentation& wanted, Outcome& outcome) {
  for (const auto& [name, text] : {std::pair("project", wanted.project),
                                   {"revision", wanted.revision},
                                   {"author", wanted.author}}) {
    if (!text.empty()) outcome.attributes.push_back({name, text});
  }
  if (const auto& rows = wanted.profiles; !rows.empty()) {
    const TableBuilder columns = new_table(outcome, "report_profiles", rows.size());
    columns.add("from", "", "first node", [&](auto i) { return rows[i][0]; });
    columns.add("to", "", "last node", [&](auto i) { return rows[i][1]; });
  }
  if (const auto& rows = wanted.histories; !rows.empty()) {
    const TableBuilder columns = new_table(outcome, "report_histories", rows.size());
    columns.add("plot", "1", "number of the plot, from 0",
                [&](auto i) { return static_cast<std::int64_t>(rows[i].plot); });
    columns.add("series", "", "quantity", [&](auto i) { return std::string(rows[i].series); });
    columns.add("id", "", "element", [&](auto i) { return rows[i].id; });
  }
}

void add_misfits(const Network& network, const std::vector<Curve>& traces, Outcome& outcome) {
  const std::vector<Measurement>& all = network.measured;
  const TableBuilder columns = new_table(outcome, "misfits", traces.size());
  columns.add("id", "", "measurement", [&](auto i) { return all[i].id; });
  columns.add("rms", "1", "root mean square of run less reading, in the row's unit",
              [&](auto i) { return misfit_of(all[i], traces[i]).rms; });
  columns.add("unit", "", "unit of the quantity",
              [&](auto i) { return std::string(all[i].unit()); });
  columns.add("series", "", "quantity",
              [&](auto i) { return std::string(name_of(all[i].quantity)); });
  columns.add("place", "", "node or link", [&](auto i) { return network.id_of(all[i].subject); });
  columns.add("readings", "1", "how many were compared", [&](auto i) {
    return static_cast<std::int64_t>(misfit_of(all[i], traces[i]).count);
  });
}

void add_readings(const Network& network, const std::vector<Curve>& traces, Outcome& outcome) {
  struct Row {
    const Measurement* of;
    double time, measured, computed;
  };
  std::vector<Row> rows;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const Measurement& measured = network.measured[i];
    for (const auto& [clock, value] : measured.readings.knots()) {
      const double time = clock + measured.time_offset;
      if (reaches(traces[i], time))
        rows.push_back({&measured, time, value, value_at(traces[i], time)});
    }
  }
  const TableBuilder columns = new_table(outcome, "readings", rows.size());
  columns.add("id", "", "measurement", [&](auto i) { return rows[i].of->id; });
  columns.add("run_time", "s", "time in the run", [&](auto i) { return rows[i].time; });
  columns.add("measured", "1", "reading, in the row's unit",
              [&](auto i) { return rows[i].measured; });
  columns.add("computed", "1", "the run's value, in the row's unit",
              [&](auto i) { return rows[i].computed; });
  columns.add("unit", "", "unit of the quantity",
              [&](auto i) { return std::string(rows[i].of->unit()); });
}

void add_frames(const RunResult& result, Outcome& outcome) {
  const Frames& frames = result.frames;
  const TableBuilder columns = new_table(outcome, "frame_points", frames.points.size());
  columns.add("pipe_index", "1", "row of the pipes table", [&](auto i) -> std::int64_t {
    return &result.pipe(frames.points[i].link) - result.pipes.data();
  });
  columns.add("distance", "m", "distance from the from end",
              [&](auto i) { return frames.points[i].distance; });
  outcome.tables.push_back({"frame_times", {{"run_time", "s", "time of the frame", frames.times}}});
  outcome.tables.push_back(
      {"frame_heads", {{"head", "m", "head, by frame and then by point", frames.heads}}});
}

}  // namespace

void add_document(const Network& network, const RunResult& result, Table& pipes, Outcome& outcome) {
  add_pipe_inputs(network, result, pipes);
  add_ratings(network, outcome);
  add_demands(network, outcome);
  add_inputs(network, result, outcome);
  add_presentation(network.presentation, outcome);
  if (!result.traces.empty()) {
    add_misfits(network, result.traces, outcome);
    add_readings(network, result.traces, outcome);
  }
  if (result.frames.times.size() > 1) add_frames(result, outcome);
}

}  // namespace pipewave
