#include "models/device/valves/check_valve.h"

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

enum Guard : int { kTurning, kSeating };
/// The τ at which the disc meets its seat.
constexpr double kSeatedShare = 1e-3;

}  // namespace

Dual SlowCheckValve::balance(const Point& point) const {
  if (mode_ == kShut) return point.carrying(0);
  const bool moving = mode_ == kClosing && point.state[0] > kSeatedShare / 2;
  const Dual share = moving ? point.x() : Dual{mode_ == kOpen ? 1 : kSeatedShare / 2};
  const Dual equivalent = point.q() / share;
  return point.from() - point.to() - chain(square_law(resistance_, equivalent.value), equivalent);
}

double SlowCheckValve::typical_flow() const { return typical_flow_through(resistance_); }

Dual SlowCheckValve::rate(int /*state*/, const Point& /*point*/) const {
  return {mode_ == kClosing ? -1 / closing_time_ : 0};
}

double SlowCheckValve::guard(int index, const Point& point) const {
  if (index == kSeating) return mode_ == kClosing ? point.state[0] - kSeatedShare : 1;
  if (mode_ == kShut) return kLiftingHead + point.head_to - point.head_from;
  return kSeatingFlow + (mode_ == kOpen ? point.flow : -point.flow);
}

void SlowCheckValve::cross(int index, Point& point) {
  if (mode_ == kOpen) {
    mode_ = started_ ? kClosing : kShut;
  } else {
    mode_ = index == kSeating ? kShut : kOpen;
  }
  point.state[0] = mode_ == kShut ? 0 : 1;
}

Notice SlowCheckValve::notice(int previous_mode) const {
  if (mode_ == kShut) return {"check_valve_closed"};
  return {previous_mode == kShut ? "check_valve_opened" : ""};
}

}  // namespace pipewave
