// What the results hold so that the system can be drawn without its case.
#pragma once

#include "models/results.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// Adds the tables `equipment`, `positions` and `pump_curves`, the pipes' end elevations and
/// ratings, and the fluid's attributes. The plant is at t = 0, and `pipes` is in the outcome.
void add_drawing(const Plant& plant, Outcome& outcome);

}  // namespace pipewave::solver
