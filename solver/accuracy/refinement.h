#pragma once

#include "solver/start.h"

namespace pipewave::solver {

/// Marches, estimates the errors, and halves the step until they meet the numerics' accuracy or
/// that no longer pays. The recorder begins again for each step, and ends with the result's rows.
[[nodiscard]] RunResult march_to_accuracy(const Network& network, const Start& start,
                                          const Numerics& numerics, Recorder& recorder,
                                          const RunControl& control);

}  // namespace pipewave::solver
