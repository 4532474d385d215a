#pragma once

#include "solver/core/run.h"

namespace pipewave::solver {

/// Tells of what a finished rigid column has passed over. It needs the table of extremes.
void judge_column(const Run& run);

}  // namespace pipewave::solver
