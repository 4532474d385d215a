#pragma once

#include "models/results.h"
#include "solver/core/journal.h"
#include "solver/core/plant.h"
#include "solver/simulate.h"

namespace pipewave::solver {

/// What an analysis works on. The plant is in its starting state; the outcome has its tables.
struct Run {
  Plant& plant;
  Journal& journal;
  Recorder& recorder;
  const RunControl& control;
  Outcome& outcome;
};

}  // namespace pipewave::solver
