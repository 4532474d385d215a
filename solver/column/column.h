#pragma once

#include <memory>

#include "solver/run/method.h"

namespace pipewave::solver {

/// Slow transients: incompressible pipes, tanks and rotors, integrated by IDA between switches.
[[nodiscard]] std::unique_ptr<Method> rigid_column(const Run& run);

}  // namespace pipewave::solver
