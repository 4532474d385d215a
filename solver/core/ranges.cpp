#include "solver/core/ranges.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "models/pipe.h"
#include "solver/core/table_builder.h"

namespace pipewave::solver {

Ranges::Ranges(const Plant& plant) : plant_(plant), model_(plant.model) {
  const auto add = [&](const Branch& branch) {
    if (branch.device->state_count() == 0 || branch.device->readings().empty()) return;
    const double value = branch.device->read(0, branch.point);
    entries_.push_back({&branch, {value, value, value}});
  };
  for (const Branch& link : plant.links) add(link);
  for (const Branch& branch : plant.attachments) add(branch);
  if (!model_.limits.max_velocity) return;
  for (std::size_t link = 0; link < plant.links.size(); ++link) {
    const double flow = value(entries_.size() + link);
    flows_.push_back({flow, flow, flow});
  }
}

double Ranges::value(std::size_t index) const {
  if (index >= entries_.size()) {
    return std::ranges::max(plant_.end_flows(index - entries_.size()), {},
                            [](double flow) { return std::abs(flow); });
  }
  return entries_[index].branch->device->read(0, entries_[index].branch->point);
}

void Ranges::include_probes(double time) {
  for (std::size_t i = 0; i < plant_.probes.size(); ++i) {
    flows_[model_.output.probes[i].link].include(time, plant_.probes[i].flow);
  }
}

void Ranges::write_velocities(Outcome& outcome) const {
  std::vector<double> velocities;
  for (std::size_t link = 0; link < flows_.size(); ++link) {
    if (const Pipe* pipe = model_.links[link].device->pipe()) {
      velocities.push_back(std::max(flows_[link].highest, -flows_[link].lowest) / pipe->area());
    }
  }
  std::ranges::find(outcome.tables, "pipes", &Table::name)
      ->columns.push_back(
          {"velocity_max", "m/s", "highest mean velocity, either way", std::move(velocities)});
}

void Ranges::write(Outcome& outcome) const {
  if (!flows_.empty()) write_velocities(outcome);
  if (entries_.empty() || model_.analysis.type == Analysis::Type::steady) return;
  const auto reading = [&](std::size_t i) { return entries_[i].branch->device->readings()[0]; };
  const auto range = [&](std::size_t i) { return entries_[i].range; };
  const TableBuilder columns(outcome.tables.emplace_back(Table{"ranges"}), entries_.size());
  columns.add("id", "", "device",
              [&](auto i) { return model_.id_of(entries_[i].branch->element); });
  columns.add("series", "", "quantity", [&](auto i) { return std::string(reading(i).name); });
  columns.add("unit", "", "unit of the quantity",
              [&](auto i) { return std::string(reading(i).units); });
  columns.add("initial", "1", "value at t = 0, in the row's unit",
              [&](auto i) { return range(i).initial; });
  columns.add("min", "1", "least value, in the row's unit",
              [&](auto i) { return range(i).lowest; });
  columns.add("max", "1", "greatest value, in the row's unit",
              [&](auto i) { return range(i).highest; });
  columns.add("time_of_min", "s", "time of the least value",
              [&](auto i) { return range(i).time_of_lowest; });
  columns.add("time_of_max", "s", "time of the greatest value",
              [&](auto i) { return range(i).time_of_highest; });
}

}  // namespace pipewave::solver
