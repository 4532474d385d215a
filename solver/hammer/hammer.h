#pragma once

#include "solver/core/run.h"
#include "solver/hammer/districts.h"
#include "solver/hammer/team.h"

namespace pipewave::solver {

/// Uses as many threads as pay, within the run's limit and the processors at hand.
void run_water_hammer(const Run& run);
/// The same run, with the work divided as told.
void run_water_hammer(const Run& run, const DistrictOptions& districts, const TeamOptions& team);

}  // namespace pipewave::solver
