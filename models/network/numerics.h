#pragma once

#include <optional>

namespace pipewave {

/// How finely to solve. Runs that differ only in this share their start.
struct Numerics {
  std::optional<double> time_step;
  double wave_speed_tolerance = 0.1;
  double tolerance = 1e-6;  // of the integrator
};

}  // namespace pipewave
