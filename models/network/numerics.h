#pragma once

#include <optional>

namespace pipewave {

/// How finely to solve. Runs that differ only in this share their start.
struct Numerics {
  std::optional<double> time_step;
  double wave_speed_tolerance = 0.1;
  double tolerance = 1e-6;  // of the integrator
  // Tests turn these off, to hold each short cut to the long way.
  bool defers_friction =
      true;  // corrects it to the flow only every few steps, where that is accurate
  bool small_solvers = true;  // for junctions and clusters, before the general one
};

}  // namespace pipewave
