// The errors of a run, from its differences to runs on other grids.
#pragma once

#include <span>

#include "models/results/run_result.h"

namespace pipewave::solver {

/// Two runs that differ in one cause of error. The kept run's error is the sum over its causes.
struct Contrast {
  const RunResult* fine;
  const RunResult* coarse;
  double weight;  // the kept run's error, for each metre by which the two differ
};

[[nodiscard]] ErrorEstimate estimate_errors(const Network& network, const RunResult& kept,
                                            std::span<const Contrast> contrasts);

}  // namespace pipewave::solver
