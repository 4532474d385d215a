// Runs whose rows are not wanted: the trials of a `solve`, and the runs of a sweep.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/case/read_case.h"
#include "io/case/study.h"
#include "solver/simulate.h"

namespace pipewave::api {

/// Thrown through a search when the caller's progress function asks to stop.
struct Interrupted {};

/// The solver's outcome, with the reader's warnings and notes in front of its own.
[[nodiscard]] Outcome simulate(const io::Document& document, const io::ReadCase& read,
                               Recorder& recorder, const solver::RunControl& control);

struct Trial {
  Model model;
  Outcome outcome;
  double result = 0;  // that of the goal
};

/// Runs to the end, or throws InputError, SolveError or Interrupted.
[[nodiscard]] Trial run_trial(const io::Document& document, const solver::RunControl& control,
                              const io::Goal* goal = nullptr);

}  // namespace pipewave::api
