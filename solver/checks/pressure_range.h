#pragma once

#include "models/results/run_result.h"

namespace pipewave::solver {

/// Adds the highest and the lowest pressure to the verdict.
///
/// The low pressure at a reservoir or an outlet is given, not found, and would hide the point that
/// an engineer looks for. Unless negative it is passed over, as is a pipe's steady fall toward it.
void find_pressure_range(const Network& network, RunResult& result);

}  // namespace pipewave::solver
