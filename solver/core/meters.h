#pragma once

#include <vector>

#include "models/results.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// What each machine has done in a run: its starts, running time, volume and energy.
class Meters {
 public:
  explicit Meters(const Plant& plant);

  /// Counts the plant's present state for this many seconds.
  void add(double seconds);
  /// Adds the table `pump_totals`, if there is a machine.
  void write(Outcome& outcome) const;

 private:
  struct Meter {
    const Branch* branch;
    bool running;
    std::int64_t starts = 0;
    double time = 0;
    double volume = 0;
    double energy = 0;
    double hydraulic_energy = 0;
  };

  const Model& model_;
  std::vector<Meter> meters_;
};

}  // namespace pipewave::solver
