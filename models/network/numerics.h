#pragma once

#include <optional>

namespace pipewave {

/// The error wanted in the extremes of water hammer, as a share of the largest swing.
struct Accuracy {
  double share = 0.01;
  bool given = false;   // by the case, which lets refining go further
  bool refines = true;  // or else the error is only estimated
};

/// How finely to solve. Runs that differ only in this share their start.
struct Numerics {
  std::optional<double> time_step;
  double wave_speed_tolerance = 0.1;
  /// If set, wave speeds are adjusted as they would be at this step, and no further.
  std::optional<double> speeds_fitted_to;
  double tolerance = 1e-6;  // of the integrator
  std::optional<Accuracy> accuracy;
  // Tests turn these off, to hold each short cut to the long way.
  bool defers_friction = true;
  bool small_solvers = true;  // for junctions and clusters, before the general one
};

}  // namespace pipewave
