#pragma once

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Warns of friction laws and fittings that the present flows put outside their range.
void judge_friction(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
