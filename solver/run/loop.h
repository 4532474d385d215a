// The one loop of every analysis.
#pragma once

#include "solver/run/control.h"
#include "solver/run/method.h"

namespace pipewave::solver {

/// Takes the run to its end, or until it is stopped, is interrupted or fails, and completes
/// `result`.
void run_loop(const Run& run, Method& method, const RunControl& control, RunResult& result);

}  // namespace pipewave::solver
