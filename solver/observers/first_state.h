#pragma once

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Notes what results tell of t = 0: flows, the state of each pipe, and the facts of devices.
void describe_first_state(const Plant& plant, RunResult& result);

}  // namespace pipewave::solver
