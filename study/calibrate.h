// Fits values of a case to its readings: a scan of all that the bounds allow, and then least
// squares from the best places.
#pragma once

#include <string>
#include <vector>

#include "study/fit_problem.h"

namespace pipewave::study {

struct Fit {
  FitProblem::Shares shares;
  std::vector<std::string> lines;  // for a reader, one for each value
  Table table;
  std::vector<std::string> warnings;
};

/// Leaves the problem on the finer grid of its last descent. Throws Interrupted, or what the first
/// trial threw if none could be run.
[[nodiscard]] Fit calibrate(FitProblem& problem, const solver::RunControl& control);

}  // namespace pipewave::study
