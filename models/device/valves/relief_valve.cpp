#include "models/device/valves/relief_valve.h"

#include <algorithm>
#include <cmath>

#include "models/device/valves/valve.h"
#include "models/fluid/hydraulics.h"

namespace pipewave {

ReliefValve::ReliefValve(double resistance, double set_pressure, double full_open_pressure,
                         std::optional<Choke> choke)
    : root_resistance_(std::sqrt(resistance)),
      set_pressure_(set_pressure),
      span_(full_open_pressure - set_pressure),
      choke_(choke) {}

Dual ReliefValve::lift(const Point& point) const {
  return (1 / span_) * (point.from() - elevation_ - set_pressure_);
}

// Below the set pressure the law goes on to a reverse flow, which tells the solver to seat the
// valve.
Dual ReliefValve::balance(const Point& point) const {
  const Dual share = lift(point).value < 1 ? lift(point) : Dual{1};
  const Dual passed = root_resistance_ * point.q();
  const double scale = std::sqrt(span_);
  const Dual drop = driving_drop(point);
  const Dual root = chain(signed_root(drop.value), drop);
  // A reverse drop only seats it, and must not look as if less lift would cure it.
  const Dual reverse = drop.value < 0 ? root : Dual{};
  if (share.value <= 0)
    return root_balance(std::sqrt(set_pressure_) * share + reverse, passed, {scale});
  return root_balance(drop.value < 0 ? reverse : share * root, passed,
                      scale * (-0.999 * share + 1));
}

Dual ReliefValve::capacity(const Point& point) const {
  const Dual drop = driving_drop(point);
  return (1 / root_resistance_) * chain(signed_root(drop.value), drop);
}

void ReliefValve::start(Point& point, Remarks& remarks) {
  if (point.flow > kSeatingFlow) remarks.notes.emplace_back("is open in the steady state");
}

double ReliefValve::typical_flow() const {
  return 0.1 * std::sqrt(set_pressure_) / root_resistance_;
}

const Readings* ReliefValve::readings() const { return &kValveReadings; }

std::optional<double> ReliefValve::measure(Quantity quantity, const Point& point) const {
  if (quantity != Quantity::opening) return std::nullopt;
  return point.flow > 0 ? std::clamp(lift(point).value, 0.0, 1.0) : 0;
}

}  // namespace pipewave
