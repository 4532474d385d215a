#include "models/relief_valve.h"

#include <algorithm>
#include <cmath>

#include "models/hydraulics.h"
#include "models/valve.h"

namespace pipewave {

ReliefValve::ReliefValve(double resistance, double set_pressure, double full_open_pressure)
    : root_resistance_(std::sqrt(resistance)),
      set_pressure_(set_pressure),
      span_(full_open_pressure - set_pressure) {}

Dual ReliefValve::lift(const Point& point) const {
  return (1 / span_) * (point.from() - elevation_ - set_pressure_);
}

// Below the set pressure the law goes on to a reverse flow, which tells the solver to seat the
// valve.
Dual ReliefValve::balance(const Point& point) const {
  const Dual share = lift(point);
  const Dual drop = point.from() - point.to();
  if (share.value <= 0) {
    return std::sqrt(span_) * (std::sqrt(set_pressure_) * share - root_resistance_ * point.q());
  }
  // Newton's method leaps across the root of a small drop, so there the law is solved for the drop.
  if (share.value >= 1 || drop.value < share.value * span_ / 2) {
    const Dual equivalent = share.value >= 1 ? point.q() : point.q() / share;
    return drop -
           chain(square_law(root_resistance_ * root_resistance_, equivalent.value), equivalent);
  }
  return std::sqrt(span_) *
         (share * chain(signed_root(drop.value), drop) - root_resistance_ * point.q());
}

void ReliefValve::start(Point& point, Remarks& remarks) {
  if (point.flow > kSeatingFlow) remarks.notes.emplace_back("is open in the steady state");
}

double ReliefValve::typical_flow() const {
  return 0.1 * std::sqrt(set_pressure_) / root_resistance_;
}

std::span<const Reading> ReliefValve::readings() const { return kValveReadings; }

double ReliefValve::read(int /*reading*/, const Point& point) const {
  return point.flow > 0 ? std::clamp(lift(point).value, 0.0, 1.0) : 0;
}

}  // namespace pipewave
