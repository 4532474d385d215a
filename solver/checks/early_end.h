// Whether a run has ended before its extremes.
#pragma once

#include <vector>

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// The share of a run after which its nodes are looked at, to see how they still move.
inline constexpr double kLateShare = 0.9;

struct LateState {
  Extreme extreme;
  double head = 0;  // of a node with a store
};

/// The plant is as at the end of the run, and `late` is by node.
void warn_of_early_end(const Plant& plant, const std::vector<LateState>& late, Journal& journal,
                       RunResult& result);

}  // namespace pipewave::solver
