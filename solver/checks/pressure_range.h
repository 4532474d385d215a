#pragma once

#include <span>

#include "solver/checks/pipe_pressures.h"

namespace pipewave::solver {

/// Adds the highest and the lowest pressure to the verdict, and warns of boiling that only the
/// static pressure or a corner of a profile shows.
void find_pressure_range(const Network& network, std::span<const PipePressures> pipes,
                         RunResult& result);

}  // namespace pipewave::solver
