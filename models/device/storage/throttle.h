#pragma once

#include "models/device/device.h"
#include "models/fluid/hydraulics.h"

namespace pipewave {

/// The loss between a node and the water that is stored there, by direction.
struct Throttle {
  double resistance_in = 0;  // s²/m⁵
  double resistance_out = 0;

  [[nodiscard]] Dual loss(const Point& point) const {
    return chain(square_law(point.flow > 0 ? resistance_in : resistance_out, point.flow),
                 point.q());
  }
};

}  // namespace pipewave
