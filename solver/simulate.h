// A run has three parts: start, march and judge. Before its recorder begins, a fault throws
// ModelError or SolveError; afterwards it gives a `failed` result. What the recorder throws passes
// through.
#pragma once

#include "models/network/numerics.h"
#include "models/results/recorder.h"
#include "models/results/run_result.h"
#include "solver/run/control.h"
#include "solver/start.h"

namespace pipewave::solver {

/// Gives a result its verdict: the highest and lowest pressures, and the limits if `by_limits`.
void judge(const Network& network, RunResult& result, bool by_limits = true);

/// All three parts. Where the numerics ask for an accuracy, it may march several times.
[[nodiscard]] RunResult simulate(const Network& network, const Numerics& numerics,
                                 Recorder& recorder, const RunControl& control = {});

}  // namespace pipewave::solver
