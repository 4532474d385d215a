#pragma once

#include <span>

#include "solver/checks/pipe_pressures.h"

namespace pipewave::solver {

/// Adds to the verdict how the run stands against the network's limits and ratings, if it has any.
void judge_limits(const Network& network, std::span<const PipePressures> pipes, RunResult& result);

}  // namespace pipewave::solver
