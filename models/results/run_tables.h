// The one place where a run's results get the names that users see.
#pragma once

#include "models/results/run_result.h"

namespace pipewave {

/// It takes the envelope out of `result`, to spare a copy.
[[nodiscard]] Outcome tabulate(const Network& network, RunResult& result);

}  // namespace pipewave
