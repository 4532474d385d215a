#include "models/device/openings/resistor.h"

#include "models/fluid/hydraulics.h"

namespace pipewave {

Dual Resistor::balance(const Point& point) const {
  return point.losing(square_law(resistance_, point.flow));
}

double Resistor::typical_flow() const { return typical_flow_through(resistance_); }

Dual Spout::balance(const Point& point) const {
  constexpr double kNoOpening = 1e-14;
  if (coefficient_ < kNoOpening) return point.carrying(0);
  const Tangent loss = square_law(1 / (coefficient_ * coefficient_), point.flow);
  return point.from() - elevation_ - chain(loss, point.q());
}

}  // namespace pipewave
