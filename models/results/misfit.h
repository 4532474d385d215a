#pragma once

#include <cstddef>

#include "models/network/measurement.h"

namespace pipewave {

struct Misfit {
  double rms = 0;  // not a number if no reading counts
  std::size_t count = 0;
};

/// The run's value at a time. Before it starts, its first state holds.
[[nodiscard]] double value_at(const Curve& trace, double time);
/// Whether the run reaches that time. A steady state stands for all times.
[[nodiscard]] bool reaches(const Curve& trace, double time);
[[nodiscard]] Misfit misfit_of(const Measurement& measured, const Curve& trace);

}  // namespace pipewave
