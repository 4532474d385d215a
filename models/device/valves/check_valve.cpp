#include "models/device/valves/check_valve.h"

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

enum Guard : int { kTurning, kTravel };
/// The τ at which the disc meets its seat.
constexpr double kSeatedShare = 1e-3;

}  // namespace

Dual SlowCheckValve::balance(const Point& point) const {
  if (mode_ == kShut) return point.carrying(0);
  Dual share{1};
  if (mode_ == kClosing || mode_ == kReopening)
    share = point.state[0] > kSeatedShare / 2 ? point.x() : Dual{kSeatedShare / 2};
  const Dual equivalent = point.q() / share;
  return point.from() - point.to() - chain(square_law(resistance_, equivalent.value), equivalent);
}

double SlowCheckValve::typical_flow() const { return typical_flow_through(resistance_); }

Dual SlowCheckValve::rate(int /*state*/, const Point& /*point*/) const {
  if (mode_ == kOpen || mode_ == kShut) return {};
  return {(mode_ == kClosing ? -1 : 1) / closing_time_};
}

double SlowCheckValve::guard(int index, const Point& point) const {
  if (index == kTravel) {
    if (mode_ == kOpen || mode_ == kShut) return 1;
    return mode_ == kClosing ? point.state[0] - kSeatedShare : 1 + kSeatedShare - point.state[0];
  }
  if (mode_ == kShut) return kLiftingHead + point.head_to - point.head_from;
  return kSeatingFlow + (mode_ == kClosing ? -point.flow : point.flow);
}

void SlowCheckValve::cross(int index, Point& point) {
  if (!started_) {
    mode_ = mode_ == kOpen ? kShut : kOpen;
  } else if (index == kTravel) {
    mode_ = mode_ == kClosing ? kShut : kOpen;
  } else if (mode_ == kShut || mode_ == kLifted) {
    mode_ = mode_ == kShut ? kLifted : kShut;
  } else {
    mode_ = mode_ == kClosing ? kReopening : kClosing;
  }
  if (mode_ == kOpen || mode_ == kShut) point.state[0] = mode_ == kOpen ? 1 : 0;
}

Notice SlowCheckValve::notice(int previous_mode) const {
  if (mode_ == kShut) return {"check_valve_closed"};
  return {previous_mode == kShut ? "check_valve_opened" : ""};
}

}  // namespace pipewave
