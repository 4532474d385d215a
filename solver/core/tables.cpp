#include "solver/core/tables.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "models/pipe.h"
#include "solver/core/table_builder.h"

namespace pipewave::solver {

void Extreme::include(double time, double head) {
  if (head > highest + kNewRecord) time_of_highest = time;
  if (head < lowest - kNewRecord) time_of_lowest = time;
  highest = std::max(highest, head);
  lowest = std::min(lowest, head);
}

std::vector<Extreme> initial_extremes(const Plant& plant) {
  std::vector<Extreme> extremes;
  extremes.reserve(plant.sites.size());
  for (const Site& site : plant.sites) extremes.push_back({site.head, site.head, site.head});
  return extremes;
}

Table extremes_table(const Model& model, std::span<const Extreme> extremes) {
  Table table{"extremes"};
  const TableBuilder columns(table, extremes.size());
  const auto elevation = [&](std::size_t i) { return model.nodes[i].elevation; };
  columns.add("id", "", "node", [&](auto i) { return model.nodes[i].id; });
  columns.add("elevation", "m", "elevation", elevation);
  columns.add("head_initial", "m", "head at t = 0", [&](auto i) { return extremes[i].initial; });
  columns.add("head_max", "m", "highest head", [&](auto i) { return extremes[i].highest; });
  columns.add("head_min", "m", "lowest head", [&](auto i) { return extremes[i].lowest; });
  columns.add("time_of_max", "s", "time of the highest head",
              [&](auto i) { return extremes[i].time_of_highest; });
  columns.add("time_of_min", "s", "time of the lowest head",
              [&](auto i) { return extremes[i].time_of_lowest; });
  columns.add("pressure_max", "Pa", "highest gauge pressure",
              [&](auto i) { return model.medium.pressure(extremes[i].highest, elevation(i)); });
  columns.add("pressure_min", "Pa", "lowest gauge pressure",
              [&](auto i) { return model.medium.pressure(extremes[i].lowest, elevation(i)); });
  return table;
}

Table pipes_table(const Plant& plant) {
  const Model& model = plant.model;
  struct Row {
    const Link* link;
    double flow, velocity, reynolds, factor, loss, static_from, static_to;
  };
  std::vector<Row> rows;
  rows.reserve(model.links.size());
  for (const Branch& branch : plant.links) {
    const Link& link = model.links[branch.element.index];
    const Pipe* pipe = link.device->pipe();
    if (pipe == nullptr) continue;
    const double flow = branch.point.flow;
    const auto [entering, leaving] = plant.end_flows(branch.element.index);
    const double velocity = entering / pipe->area();
    const auto static_pressure = [&](std::size_t node, double volume) {
      if (model.nodes[node].free_jet) return 0.0;
      const double head = plant.sites[node].head;
      const double elevation = model.end_elevation(link, node);
      const double density = model.medium.fluid.density / model.medium.swelling(head, elevation);
      const double speed = volume / pipe->area();
      return model.medium.pressure(head, elevation) - density * speed * speed / 2;
    };
    const bool still = std::abs(velocity) < 1e-9 && !pipe->quadratic();
    rows.push_back({&link, entering, velocity, pipe->reynolds(flow),
                    still ? std::nan("") : pipe->friction_factor(flow),
                    std::abs(pipe->head_loss(flow).value), static_pressure(link.from, entering),
                    static_pressure(link.to, leaving)});
  }
  Table table{"pipes"};
  const TableBuilder columns(table, rows.size());
  const auto add = [&](const char* name, const char* units, const char* long_name,
                       double Row::* cell) {
    columns.add(name, units, long_name, [&](auto i) { return rows[i].*cell; });
  };
  columns.add("id", "", "pipe", [&](auto i) { return rows[i].link->id; });
  columns.add("from", "", "first node", [&](auto i) { return model.nodes[rows[i].link->from].id; });
  columns.add("to", "", "second node", [&](auto i) { return model.nodes[rows[i].link->to].id; });
  const auto data = [&](std::size_t i) -> const PipeData& {
    return rows[i].link->device->pipe()->data();
  };
  columns.add("length", "m", "length", [&](auto i) { return data(i).length; });
  columns.add("diameter", "m", "bore", [&](auto i) { return data(i).diameter; });
  add("flow", "m3/s", "flow at t = 0", &Row::flow);
  add("velocity", "m/s", "mean velocity at t = 0", &Row::velocity);
  add("reynolds", "1", "Reynolds number", &Row::reynolds);
  add("friction_factor", "1", "Darcy friction factor", &Row::factor);
  add("head_loss", "m", "friction and local losses", &Row::loss);
  add("static_pressure_from", "Pa", "static gauge pressure at the from end", &Row::static_from);
  add("static_pressure_to", "Pa", "static gauge pressure at the to end", &Row::static_to);
  return table;
}

std::vector<Table> device_tables(const Plant& plant) {
  std::map<std::string_view, std::vector<const Branch*>> kinds;
  for (const Branch& link : plant.links) {
    if (!link.device->facts().empty()) kinds[link.device->facts()[0].axis].push_back(&link);
  }
  std::vector<Table> tables;
  for (const auto& [name, members] : kinds) {
    const TableBuilder columns(tables.emplace_back(Table{std::string(name)}), members.size());
    columns.add("id", "", "link", [&](auto i) { return plant.model.id_of(members[i]->element); });
    for (int index = 0; const Reading& fact : members[0]->device->facts()) {
      columns.add(fact.name, fact.units, fact.long_name,
                  [&](auto i) { return members[i]->device->fact(index, members[i]->point); });
      ++index;
    }
  }
  return tables;
}

}  // namespace pipewave::solver
