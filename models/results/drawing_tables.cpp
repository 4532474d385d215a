#include "models/results/drawing_tables.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "models/pipe/pipe.h"
#include "models/results/table_builder.h"

namespace pipewave {
namespace {

void add_pipe_ends(const Network& network, Table& table) {
  std::vector<const Link*> pipes;
  for (const Link& link : network.links) {
    if (link.device->pipe() != nullptr) pipes.push_back(&link);
  }
  const TableBuilder columns(table, pipes.size());
  columns.add("elevation_from", "m", "elevation of the from end",
              [&](auto i) { return network.end_elevation(*pipes[i], pipes[i]->from); });
  columns.add("elevation_to", "m", "elevation of the to end",
              [&](auto i) { return network.end_elevation(*pipes[i], pipes[i]->to); });
  const auto draw_off = [](const Link* pipe) { return pipe->device->pipe()->data().draw_off; };
  if (std::ranges::any_of(pipes, draw_off) && !network.medium.fluid.gas) {
    columns.add("draw_off", "m3/s", "flow taken along it",
                [&](auto i) { return draw_off(pipes[i]); });
    columns.add("area", "m2", "area of the bore",
                [&](auto i) { return pipes[i]->device->pipe()->area(); });
  }
  if (!network.local_limits.empty() || network.limits.surge_allowance) {
    std::vector<Limits> limits = local_limits_by(network, Element::Kind::link);
    for (Limits& own : limits) own.tighten(network.limits);
    const auto of = [&](std::size_t i) { return limits[pipes[i] - network.links.data()]; };
    columns.add("max_pressure", "Pa", "its limit, beside any rating",
                [&](auto i) { return of(i).max_pressure.value_or(std::nan("")); });
    columns.add("min_pressure", "Pa", "its limit",
                [&](auto i) { return of(i).min_pressure.value_or(std::nan("")); });
  }
  const auto rating = [](const Link* pipe) { return pipe->rating; };
  if (std::ranges::none_of(pipes, [&](const Link* pipe) { return rating(pipe).has_value(); }))
    return;
  columns.add("rating", "Pa", "rated gauge pressure",
              [&](auto i) { return rating(pipes[i]).value_or(std::nan("")); });
}

Table equipment_table(const Network& network, const RunResult& result) {
  struct Row {
    std::string id, type, from, to;
    double flow;
  };
  std::vector<Row> rows;
  for (const Node& node : network.nodes) {
    if (node.type != "junction")
      rows.push_back({node.id, std::string(node.type), "", "", std::nan("")});
  }
  for (std::size_t i = 0; i < network.links.size(); ++i) {
    const Link& link = network.links[i];
    if (link.type == "pipe") continue;
    rows.push_back({link.id, std::string(link.type), network.nodes[link.from].id,
                    network.nodes[link.to].id, result.initial_flows[i]});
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

void add_positions(const Network& network, Outcome& outcome) {
  std::vector<std::int64_t> placed;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (network.nodes[node].position) placed.push_back(static_cast<std::int64_t>(node));
  }
  if (placed.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"positions"}), placed.size());
  columns.add("node_index", "1", "row of the extremes table", [&](auto i) { return placed[i]; });
  columns.add("x", "m", "x on the map",
              [&](auto i) { return (*network.nodes[placed[i]].position)[0]; });
  columns.add("y", "m", "y on the map",
              [&](auto i) { return (*network.nodes[placed[i]].position)[1]; });
}

void add_chainages(const Network& network, const RunResult& result, Outcome& outcome) {
  const auto& rows = result.onward_flows;
  if (rows.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"along"}), rows.size());
  const auto place = [&](std::size_t i) { return network.nodes[rows[i].first].along.value(); };
  columns.add("id", "", "node", [&](auto i) { return network.nodes[rows[i].first].id; });
  columns.add("pipe", "", "the pipe that it is on",
              [&](auto i) { return network.links[place(i).link].id; });
  columns.add("distance", "m", "distance from the from end",
              [&](auto i) { return place(i).distance; });
  columns.add("flow", "m3/s", "flow in the pipe beyond it at t = 0",
              [&](auto i) { return rows[i].second; });
}

void add_pump_curves(const RunResult& result, Outcome& outcome) {
  std::vector<std::int64_t> pumps;
  std::vector<Curve::Knot> knots;
  for (std::int64_t row = 0; const DeviceFacts& facts : result.facts) {
    if (facts.readings->kind != "pump") continue;
    knots.insert(knots.end(), facts.head_curve.begin(), facts.head_curve.end());
    pumps.resize(knots.size(), row++);
  }
  if (knots.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"pump_curves"}), knots.size());
  columns.add("pump_index", "1", "row of the pumps table", [&](auto i) { return pumps[i]; });
  columns.add("flow", "m3/s", "flow", [&](auto i) { return knots[i].x; });
  columns.add("head", "m", "head at the speed of t = 0", [&](auto i) { return knots[i].y; });
}

}  // namespace

void add_drawing(const Network& network, const RunResult& result, Table& pipes, Outcome& outcome) {
  add_pipe_ends(network, pipes);
  outcome.tables.push_back(equipment_table(network, result));
  add_positions(network, outcome);
  add_chainages(network, result, outcome);
  add_pump_curves(result, outcome);
  outcome.attributes.push_back({"density", network.medium.fluid.density});
  outcome.attributes.push_back({"gravity", network.medium.gravity});
  outcome.attributes.push_back({"vapour_head", network.medium.vapour_head()});
  if (!network.medium.fluid.gas) return;
  outcome.attributes.push_back({"atmospheric_pressure", network.medium.atmospheric_pressure});
  outcome.attributes.push_back({"air_temperature", network.medium.air_temperature});
  outcome.attributes.push_back({"scale_height", network.medium.scale_height()});
}

}  // namespace pipewave
