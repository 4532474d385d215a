#pragma once

#include "solver/core/run.h"

namespace pipewave::solver {

void run_water_hammer(const Run& run);

}  // namespace pipewave::solver
