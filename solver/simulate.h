#pragma once

#include <functional>

#include "models/model.h"
#include "models/results.h"

namespace pipewave::solver {

struct RunControl {
  /// Stop after the row at t = 0, with the grid and the run's size in the outcome.
  bool check_only = false;
  /// The most threads to use; 0 takes as many as pay. Results do not depend on it.
  int threads = 0;
  /// Called often, with the share of the run that is done. Returning false interrupts the run.
  std::function<bool(double)> progress;
  /// Add what a report draws: the equipment, positions, pump curves and pipe ends.
  bool drawing = false;
};

/// Runs the model's analysis. Before the recorder begins, a fault throws ModelError or SolveError;
/// afterwards it gives a `failed` outcome. What the recorder throws passes through.
[[nodiscard]] Outcome simulate(const Model& model, Recorder& recorder,
                               const RunControl& control = {});

}  // namespace pipewave::solver
