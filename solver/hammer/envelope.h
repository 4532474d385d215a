#pragma once

#include "solver/core/run.h"
#include "solver/hammer/stepper.h"

namespace pipewave::solver {

/// Adds the tables and warnings that a finished stepper has to give.
void report_water_hammer(const Run& run, const Grid& grid, Stepper& stepper);

}  // namespace pipewave::solver
