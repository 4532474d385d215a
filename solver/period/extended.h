#pragma once

#include "solver/core/run.h"
#include "solver/period/period.h"

namespace pipewave::solver {

/// Goes on from the period's starting state, and records each state that it solves.
void run_extended_period(const Run& run, Period& period);

}  // namespace pipewave::solver
