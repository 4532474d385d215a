// Where the isothermal gas model ends. For a liquid, these do nothing.
#pragma once

#include <vector>

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// The highest velocity in a pipe, over the greatest that isothermal flow can reach.
[[nodiscard]] double mach_number(const Plant& plant, const Component& link);
/// Throws SolveError, naming the link, if the flow would need a vacuum or the speed of sound.
void check_gas_lines(const Plant& plant, double time = 0);
/// Throws SolveError if a choked link is what starves these nodes.
void refuse_choked_supply(const Plant& plant, const std::vector<Element>& starved);
/// Warns of what the model leaves out, if that matters in the starting state.
void judge_gas(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
