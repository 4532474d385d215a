#pragma once

#include "solver/hammer/stepper.h"
#include "solver/run/method.h"

namespace pipewave::solver {

/// Adds the extremes, the envelope and the warnings that a finished stepper has to give.
void report_water_hammer(const Run& run, const Grid& grid, Stepper& stepper, RunResult& result);

}  // namespace pipewave::solver
