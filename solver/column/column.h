#pragma once

#include "solver/core/run.h"

namespace pipewave::solver {

/// Slow transients: incompressible pipes, tanks and rotors, integrated by IDA between switches.
void run_rigid_column(const Run& run);

}  // namespace pipewave::solver
