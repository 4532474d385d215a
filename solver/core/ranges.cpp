#include "solver/core/ranges.h"

#include <string>

#include "solver/core/table_builder.h"

namespace pipewave::solver {

Ranges::Ranges(const Plant& plant) : model_(plant.model) {
  const auto add = [&](const Branch& branch) {
    if (branch.device->state_count() == 0 || branch.device->readings().empty()) return;
    const double value = branch.device->read(0, branch.point);
    entries_.push_back({&branch, {value, value, value}});
  };
  for (const Branch& link : plant.links) add(link);
  for (const Branch& branch : plant.attachments) add(branch);
}

void Ranges::write(Outcome& outcome) const {
  if (entries_.empty()) return;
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
