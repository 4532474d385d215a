#pragma once

#include "models/results/run_result.h"

namespace pipewave::solver {

/// Adds to the verdict how the run stands against the network's limits and ratings, if it has any.
void judge_limits(const Network& network, RunResult& result);

}  // namespace pipewave::solver
