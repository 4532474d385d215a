// Parts that no open path joins to a reservoir or a tank, and that start at a pressure given them.
#pragma once

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Before a solve: leaves one initial head in force in each part that may prove to be shut in.
void charge_shut_in_parts(Plant& plant);
/// After a solve: lets go of those whose part has an open path, or another initial head. True if
/// there were any.
bool release_open_parts(Plant& plant);
/// Throws SolveError if a part that is shut in loses or gains water where nothing can store it.
void refuse_leaking_parts(const Plant& plant);
/// Tells of each initial head that is not met, or will not last.
void judge_initial_heads(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
