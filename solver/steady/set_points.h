#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Moves what controllers drive until the steady state meets their set points, as far as their
/// limits allow. `solve` finds the steady state of the present settings; it has been called once.
/// Returns the warnings. Throws SolveError.
[[nodiscard]] std::vector<std::string> meet_set_points(Plant& plant,
                                                       const std::function<void()>& solve);

}  // namespace pipewave::solver
