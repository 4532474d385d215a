#pragma once

#include <vector>

#include "models/results.h"
#include "solver/core/tables.h"

namespace pipewave::solver {

/// The range, over a whole run, of what each device with a state holds: a level, a volume, a speed.
class Ranges {
 public:
  explicit Ranges(const Plant& plant);

  void include(double time) {
    for (Entry& entry : entries_)
      entry.range.include(time, entry.branch->device->read(0, entry.branch->point));
  }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] double value(std::size_t index) const {
    return entries_[index].branch->device->read(0, entries_[index].branch->point);
  }
  [[nodiscard]] Extreme& range(std::size_t index) { return entries_[index].range; }
  /// Adds the table `ranges`, if there is such a device.
  void write(Outcome& outcome) const;

 private:
  struct Entry {
    const Branch* branch;
    Extreme range;
  };

  const Model& model_;
  std::vector<Entry> entries_;
};

}  // namespace pipewave::solver
