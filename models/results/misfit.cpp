#include "models/results/misfit.h"

#include <algorithm>
#include <cmath>

namespace pipewave {

double value_at(const Curve& trace, double time) {
  return trace(std::clamp(time, trace.knots().front().x, trace.knots().back().x));
}

bool reaches(const Curve& trace, double time) {
  return trace.knots().size() == 1 || time <= trace.knots().back().x * (1 + 1e-9);
}

Misfit misfit_of(const Measurement& measured, const Curve& trace) {
  double squares = 0;
  std::size_t count = 0;
  for (const auto& [time, value] : measured.readings.knots()) {
    if (!reaches(trace, time + measured.time_offset)) break;
    squares += std::pow(value_at(trace, time + measured.time_offset) - value, 2);
    ++count;
  }
  return {count > 0 ? std::sqrt(squares / static_cast<double>(count)) : std::nan(""), count};
}

}  // namespace pipewave
