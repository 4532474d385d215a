#include "solver/core/drawing.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "models/pipe.h"
#include "solver/core/table_builder.h"

namespace pipewave::solver {
namespace {

void add_pipe_ends(const Model& model, Table& table) {
  std::vector<const Link*> pipes;
  for (const Link& link : model.links) {
    if (link.device->pipe() != nullptr) pipes.push_back(&link);
  }
  const TableBuilder columns(table, pipes.size());
  columns.add("elevation_from", "m", "elevation of the from end",
              [&](auto i) { return model.end_elevation(*pipes[i], pipes[i]->from); });
  columns.add("elevation_to", "m", "elevation of the to end",
              [&](auto i) { return model.end_elevation(*pipes[i], pipes[i]->to); });
  const auto draw_off = [](const Link* pipe) { return pipe->device->pipe()->data().draw_off; };
  if (std::ranges::any_of(pipes, draw_off) && !model.medium.fluid.gas) {
    columns.add("draw_off", "m3/s", "flow taken along it",
                [&](auto i) { return draw_off(pipes[i]); });
    columns.add("area", "m2", "area of the bore",
                [&](auto i) { return pipes[i]->device->pipe()->area(); });
  }
  const auto rating = [](const Link* pipe) { return pipe->device->pipe()->data().rating; };
  if (std::ranges::none_of(pipes, [&](const Link* pipe) { return rating(pipe).has_value(); }))
    return;
  columns.add("rating", "Pa", "rated gauge pressure",
              [&](auto i) { return rating(pipes[i]).value_or(std::nan("")); });
}

Table equipment_table(const Plant& plant) {
  const Model& model = plant.model;
  struct Row {
    std::string id, type, from, to;
    double flow;
  };
  std::vector<Row> rows;
  for (const Node& node : model.nodes) {
    if (node.type != "junction")
      rows.push_back({node.id, std::string(node.type), "", "", std::nan("")});
  }
  for (std::size_t i = 0; i < model.links.size(); ++i) {
    const Link& link = model.links[i];
    if (link.type == "pipe") continue;
    rows.push_back({link.id, std::string(link.type), model.nodes[link.from].id,
                    model.nodes[link.to].id, plant.end_flows(i)[0]});
  }
  Table table{"equipment"};
  const TableBuilder columns(table, rows.size());
  columns.add("id", "", "node or link", [&](auto i) { return rows[i].id; });
  columns.add("type", "", "its type in the case", [&](auto i) { return rows[i].type; });
  columns.add("from", "", "a link's first node", [&](auto i) { return rows[i].from; });
  columns.add("to", "", "a link's second node", [&](auto i) { return rows[i].to; });
  columns.add("flow", "m3/s", "a link's flow at t = 0", [&](auto i) { return rows[i].flow; });
  return table;
}

void add_positions(const Model& model, Outcome& outcome) {
  std::vector<std::int64_t> placed;
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    if (model.nodes[node].position) placed.push_back(static_cast<std::int64_t>(node));
  }
  if (placed.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"positions"}), placed.size());
  columns.add("node_index", "1", "row of the extremes table", [&](auto i) { return placed[i]; });
  columns.add("x", "m", "x on the map",
              [&](auto i) { return (*model.nodes[placed[i]].position)[0]; });
  columns.add("y", "m", "y on the map",
              [&](auto i) { return (*model.nodes[placed[i]].position)[1]; });
}

/// The head that a machine adds at its present speed, from no flow to no head.
std::vector<Curve::Knot> machine_curve(const Branch& machine) {
  constexpr int kIntervals = 48;
  const auto head = [&](double flow) {
    return machine.device->balance({.flow = flow, .state = machine.point.state}).value;
  };
  if (!(head(0) > 1e-9)) return {};
  // A pump that is given by its power never runs out, so the search has an end.
  const double reach = machine.point.flow > 0 ? machine.point.flow : machine.device->typical_flow();
  const double most = 3 * std::max(reach, std::min(machine.device->typical_flow(), 10 * reach));
  double last = most / kIntervals;
  while (last < most && (head(last) > 0 || last < machine.point.flow)) last += most / kIntervals;
  std::vector<Curve::Knot> knots;
  for (int i = 0; i <= kIntervals; ++i)
    knots.push_back({last * i / kIntervals, head(last * i / kIntervals)});
  return knots;
}

void add_pump_curves(const Plant& plant, Outcome& outcome) {
  std::vector<std::int64_t> pumps;
  std::vector<Curve::Knot> knots;
  for (std::int64_t row = 0; const Branch& link : plant.links) {
    if (link.device->facts().empty() || link.device->facts()[0].axis != "pumps") continue;
    if (plant.model.links[link.element.index].type == "pump") {
      for (const Curve::Knot& knot : machine_curve(link)) knots.push_back(knot);
    }
    pumps.resize(knots.size(), row++);
  }
  if (knots.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"pump_curves"}), knots.size());
  columns.add("pump_index", "1", "row of the pumps table", [&](auto i) { return pumps[i]; });
  columns.add("flow", "m3/s", "flow", [&](auto i) { return knots[i].x; });
  columns.add("head", "m", "head at the speed of t = 0", [&](auto i) { return knots[i].y; });
}

}  // namespace

void add_drawing(const Plant& plant, Outcome& outcome) {
  const Model& model = plant.model;
  add_pipe_ends(model, *std::ranges::find(outcome.tables, "pipes", &Table::name));
  outcome.tables.push_back(equipment_table(plant));
  add_positions(model, outcome);
  add_pump_curves(plant, outcome);
  outcome.attributes.push_back({"density", model.medium.fluid.density});
  outcome.attributes.push_back({"gravity", model.medium.gravity});
  outcome.attributes.push_back({"vapour_head", model.medium.vapour_head()});
  if (!model.medium.fluid.gas) return;
  outcome.attributes.push_back({"atmospheric_pressure", model.medium.atmospheric_pressure});
  outcome.attributes.push_back({"air_temperature", model.medium.air_temperature});
  outcome.attributes.push_back({"scale_height", model.medium.scale_height()});
}

}  // namespace pipewave::solver
