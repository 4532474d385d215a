#include "models/device/valves/rupture_disk.h"

#include <fmt/format.h>

#include <stdexcept>

#include "models/fluid/hydraulics.h"

namespace pipewave {

Dual RuptureDisk::balance(const Point& point) const {
  return burst_ ? point.losing(square_law(resistance_, point.flow)) : point.carrying(0);
}

double RuptureDisk::typical_flow() const { return typical_flow_through(resistance_); }

void RuptureDisk::start(Point& point, Remarks& /*remarks*/) {
  started_ = true;
  if (const double margin = guard(0, point); margin < 0) {
    throw std::domain_error(fmt::format(
        "would burst in the steady state, which passes its burst_pressure by {:.4g} m", -margin));
  }
}

double RuptureDisk::guard(int /*index*/, const Point& point) const {
  return burst_ || !started_ ? 1 : burst_pressure_ + fall_ - (point.head_from - point.head_to);
}

}  // namespace pipewave
