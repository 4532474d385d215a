#include "solver/accuracy/companion.h"

#include "models/errors.h"
#include "solver/hammer/grid/time_step.h"

namespace pipewave::solver {

RunResult march_companion(const Network& network, const Start& start, Numerics numerics,
                          double least, RunControl control) {
  numerics.time_step = fitting_step(network, least);
  if (!numerics.speeds_fitted_to) numerics.wave_speed_tolerance = 0;
  control.extremes_only = true;
  control.signals.clear();
  NoRows no_rows;
  try {
    return Start(start).march(numerics, no_rows, control);
  } catch (const ModelError& error) {
    return {.status = Status::failed, .failure = error.what()};
  } catch (const SolveError& error) {
    return {.status = Status::failed, .failure = error.what()};
  }
}

}  // namespace pipewave::solver
