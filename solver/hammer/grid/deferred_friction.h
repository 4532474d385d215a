// A friction factor changes little with the flow. So each step takes a square law, and only every
// few steps the waves pay what the true law would have added, for all of those steps at once. In
// between, a wave that passes a port is charged its share, so that a steady flow stays still.
#pragma once

#include <vector>

#include "solver/hammer/grid/line.h"

namespace pipewave::solver {

/// Gives a period to the lines in which it moves a wave by under 0.05 % of its height.
void defer_friction(std::vector<Line>& lines, const Grid& grid);

/// What a line with a period owes in a step at its initial state; its bias stands for that.
[[nodiscard]] double correction_at_rest(const Line& line);

}  // namespace pipewave::solver
