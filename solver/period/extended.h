#pragma once

#include <memory>

#include "solver/period/period.h"
#include "solver/run/method.h"

namespace pipewave::solver {

/// Goes on from the period's starting state, by one steady state after another.
[[nodiscard]] std::unique_ptr<Method> extended_period(const Run& run, Period& period);

}  // namespace pipewave::solver
