#pragma once

#include <vector>

#include "solver/period/tanks.h"

namespace pipewave::solver {

/// The actions that the rules ask for after the `elapsed` seconds up to `time`, and that would
/// change something. A link follows the rule of highest priority, then the earliest.
[[nodiscard]] std::vector<Action> due_actions(const Plant& plant, const Tanks& tanks, double time,
                                              double elapsed);

}  // namespace pipewave::solver
