// One run of a case as it is written. Its `solve` and its `sweep` are left to others.
#pragma once

#include <functional>
#include <string>

#include "io/case/read_case.h"
#include "io/case/studies/study.h"
#include "models/results/recorder.h"
#include "models/results/run_result.h"
#include "solver/run/control.h"
#include "study/shared_grid.h"

namespace pipewave::study {

using Warn = std::function<void(const std::string&)>;

/// Thrown through a study when the caller's progress function asks to stop.
struct Interrupted {};

/// What a study asks of a run, beyond its case.
struct Effort {
  enum class Errors { as_the_case_says, without_refining, none };

  std::optional<SharedGrid> grid;
  Errors errors = Errors::as_the_case_says;
};

struct Trial {
  std::string title;
  Network network;   // as drawn
  RunResult result;  // with the reader's warnings and notes in front of its own

  /// Throws SolveError or Interrupted unless the run is complete.
  void require_complete() const;
};

/// With no recorder, no rows are made. `warn` hears each warning as soon as it is known. Throws
/// InputError or SolveError if the run cannot start.
[[nodiscard]] Trial run_trial(const io::Document& document, io::ReadCase read, Recorder* recorder,
                              const solver::RunControl& control, const Warn& warn = {},
                              const Effort& effort = {});

/// Runs a case to its end, for the one value that a goal watches. Throws InputError, SolveError or
/// Interrupted.
[[nodiscard]] double try_for(const io::Goal& goal, const io::Document& document,
                             solver::RunControl control, const std::optional<SharedGrid>& grid);

}  // namespace pipewave::study
