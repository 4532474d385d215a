#pragma once

#include <functional>
#include <vector>

#include "models/network/signal.h"

namespace pipewave::solver {

struct RunControl {
  /// Stop after the row at t = 0, with the grid and the run's size in the result.
  bool check_only = false;
  /// For a run of water hammer that only serves another: no rows, and no observers.
  bool extremes_only = false;
  /// The most threads to use; 0 takes as many as pay. Results do not depend on it.
  int threads = 0;
  /// Called often, with the share of the run that is done. Returning false interrupts the run.
  std::function<bool(double)> progress;
  /// To be measured at the end, into RunResult::finals.
  std::vector<Signal> signals;
};

}  // namespace pipewave::solver
