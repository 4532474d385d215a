#pragma once

#include "models/results/run_result.h"

namespace pipewave {

/// Adds what a report draws: the equipment, positions, head curves and the ends of pipes.
void add_drawing(const Network& network, const RunResult& result, Table& pipes, Outcome& outcome);

}  // namespace pipewave
