// A PID controller: u = I + gain·(e + T_d·de/dt), held between two limits, where e is the set point
// less the measured value. T_i·dI/dt = gain·e, less whatever the limits cut off u, so that the
// integral does not wind up.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "models/network/signal.h"

namespace pipewave {

struct Controller {
  std::string id;
  Signal measured;
  double set_point = 0;
  Signal driven;
  double gain = 0;
  double integral_time = HUGE_VAL;
  double derivative_time = 0;
  double low = 0;
  double high = 1;
  std::optional<double> stroke_time;  // the least in which the output can change by 1

  /// Whether it measures something that a steady state takes as given.
  [[nodiscard]] bool measures_state() const {
    return measured.quantity == Quantity::level || measured.quantity == Quantity::speed;
  }
  [[nodiscard]] double confined(double output) const { return std::clamp(output, low, high); }
};

}  // namespace pipewave
