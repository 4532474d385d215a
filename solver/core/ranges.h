#pragma once

#include <vector>

#include "models/results.h"
#include "solver/core/tables.h"

namespace pipewave::solver {

/// The range, over a whole run, of what each device with a state holds: a level, a volume, a speed.
class Ranges {
 public:
  explicit Ranges(const Plant& plant);

  /// After a step of water hammer.
  void include(double time) {
    for (Entry& entry : entries_)
      entry.range.include(time, entry.branch->device->read(0, entry.branch->point));
    if (!flows_.empty()) include_probes(time);
  }
  /// The values one by one, for an analysis in which a pipe has one flow.
  [[nodiscard]] std::size_t size() const { return entries_.size() + flows_.size(); }
  [[nodiscard]] double value(std::size_t index) const;
  [[nodiscard]] Extreme& range(std::size_t index) {
    return index < entries_.size() ? entries_[index].range : flows_[index - entries_.size()];
  }
  /// Adds the table `ranges`, if there is such a device, and `pipes/velocity_max`.
  void write(Outcome& outcome) const;

 private:
  struct Entry {
    const Branch* branch;
    Extreme range;
  };

  void include_probes(double time);
  void write_velocities(Outcome& outcome) const;

  const Plant& plant_;
  const Model& model_;
  std::vector<Entry> entries_;
  std::vector<Extreme> flows_;  // by link, if the velocity has a limit
};

}  // namespace pipewave::solver
