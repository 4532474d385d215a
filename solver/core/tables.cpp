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
  const double weight = model.medium.specific_weight();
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
              [&](auto i) { return weight * (extremes[i].highest - elevation(i)); });
  columns.add("pressure_min", "Pa", "lowest gauge pressure",
              [&](auto i) { return weight * (extremes[i].lowest - elevation(i)); });
  return table;
}

Table pipes_table(const Plant& plant) {
  const Model& model = plant.model;
  std::vector<std::size_t> indices;
  for (std::size_t index = 0; index < model.links.size(); ++index) {
    if (model.links[index].device->pipe() != nullptr) indices.push_back(index);
  }
  const auto link = [&](std::size_t i) -> const Link& { return model.links[indices[i]]; };
  const auto pipe = [&](std::size_t i) -> const Pipe& { return *link(i).device->pipe(); };
  const auto flow = [&](std::size_t i) { return plant.links[indices[i]].point.flow; };
  const auto velocity = [&](std::size_t i) { return flow(i) / pipe(i).area(); };
  const auto static_pressure = [&](std::size_t i, std::size_t node) {
    if (model.nodes[node].free_jet) return 0.0;
    const double head = plant.sites[node].head - model.end_elevation(link(i), node);
    return model.medium.specific_weight() * head -
           model.medium.fluid.density * velocity(i) * velocity(i) / 2;
  };
  Table table{"pipes"};
  const TableBuilder columns(table, indices.size());
  columns.add("id", "", "pipe", [&](auto i) { return link(i).id; });
  columns.add("from", "", "first node", [&](auto i) { return model.nodes[link(i).from].id; });
  columns.add("to", "", "second node", [&](auto i) { return model.nodes[link(i).to].id; });
  columns.add("length", "m", "length", [&](auto i) { return pipe(i).data().length; });
  columns.add("diameter", "m", "bore", [&](auto i) { return pipe(i).data().diameter; });
  columns.add("flow", "m3/s", "flow at t = 0", flow);
  columns.add("velocity", "m/s", "mean velocity at t = 0", velocity);
  columns.add("reynolds", "1", "Reynolds number",
              [&](auto i) { return pipe(i).reynolds(flow(i)); });
  columns.add("friction_factor", "1", "Darcy friction factor", [&](auto i) {
    const bool still = std::abs(velocity(i)) < 1e-9 && !pipe(i).quadratic();
    return still ? std::nan("") : pipe(i).friction_factor(flow(i));
  });
  columns.add("head_loss", "m", "friction and local losses",
              [&](auto i) { return std::abs(pipe(i).head_loss(flow(i)).value); });
  columns.add("static_pressure_from", "Pa", "static gauge pressure at the from end",
              [&](auto i) { return static_pressure(i, link(i).from); });
  columns.add("static_pressure_to", "Pa", "static gauge pressure at the to end",
              [&](auto i) { return static_pressure(i, link(i).to); });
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
