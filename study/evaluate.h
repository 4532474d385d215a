// The one way from a case to its result, for a single run and for each run of a study.
#pragma once

#include <functional>
#include <optional>

#include "study/calibrate.h"
#include "study/solve.h"

namespace pipewave::study {

struct Evaluation : Trial {
  std::optional<Answer> answer;  // of the case's `solve`; its warnings are last in the result
  std::optional<Fit> fit;        // of its `calibrate`, likewise
};

struct Request {
  solver::RunControl control;
  /// Called once the case has been read, and before any solving. Without it, no rows are made.
  std::function<Recorder&()> open_rows;
  Warn warn;
  Effort effort;
};

/// Finds what the case's `solve` or `calibrate` asks for, and runs the case. Throws InputError,
/// SolveError if no run can start, and Interrupted from within either.
[[nodiscard]] Evaluation evaluate(const io::Document& document, const Request& request);

}  // namespace pipewave::study
