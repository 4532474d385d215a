#pragma once

#include "models/model.h"
#include "models/results.h"

namespace pipewave::solver {

/// Judges a run by its model's limits and ratings, if it has any. Adds the table `violations`, and
/// `margins` with the worst place for each limit. Both list the worst first.
void judge_limits(const Model& model, Outcome& outcome);

}  // namespace pipewave::solver
