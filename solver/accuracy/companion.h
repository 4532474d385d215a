#pragma once

#include "solver/start.h"

namespace pipewave::solver {

/// A run for its extremes alone, with the true wave speeds unless `speeds_fitted_to` is set, at a
/// step of `least` or up to a third more. One that cannot start has failed.
[[nodiscard]] RunResult march_companion(const Network& network, const Start& start,
                                        Numerics numerics, double least, RunControl control);

}  // namespace pipewave::solver
