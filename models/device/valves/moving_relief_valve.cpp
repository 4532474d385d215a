#include "models/device/valves/moving_relief_valve.h"

#include <algorithm>
#include <utility>

namespace pipewave {
namespace {

/// In seconds: the lag of a disc that its travel times do not hold back.
constexpr double kLag = 1e-3;
/// Of a full rate, so that rounding error switches no mode.
constexpr double kSlack = 1e-3;
enum Guard : int { kSeat, kOpeningRate, kClosingRate };

}  // namespace

MovingReliefValve::MovingReliefValve(ReliefValve plain, ReliefTravel travel)
    : plain_(std::move(plain)), travel_(travel) {}

Dual MovingReliefValve::aim(const Point& point) const {
  const Dual share = (1 / (1 + blowdown_)) * (plain_.lift(point) + blowdown_);
  return share.value < 1 ? share : Dual{1};
}

Dual MovingReliefValve::balance(const Point& point) const {
  if (!started_) return plain_.balance(point);
  if (mode_ == kShut || point.state[0] <= 0) return point.carrying(0);
  return point.x() * plain_.capacity(point) - point.q();
}

void MovingReliefValve::start(Point& point, Remarks& remarks) {
  plain_.start(point, remarks);
  started_ = true;
  mode_ = plain_.lift(point).value > 0 ? kFollowing : kShut;
  point.state[0] = std::max(aim(point).value, 0.0);
}

Dual MovingReliefValve::rate(int /*state*/, const Point& point) const {
  if (mode_ == kShut) return {};
  if (mode_ == kFollowing) return (1 / kLag) * (aim(point) - point.x());
  return {mode_ == kOpening ? 1 / travel_.opening_time : -1 / travel_.closing_time};
}

double MovingReliefValve::guard(int index, const Point& point) const {
  if (!started_) return 1;
  if (index == kSeat)
    return kLiftingHead + (mode_ == kShut ? -plain_.lift(point).value
                                          : std::max(point.state[0], aim(point).value));
  const bool up = index == kOpeningRate;
  const double wanted = (aim(point).value - point.state[0]) / kLag *
                        (up ? travel_.opening_time : -travel_.closing_time);
  if (mode_ == kFollowing) return 1 + kSlack - wanted;
  return mode_ == (up ? kOpening : kClosing) ? wanted - 1 + kSlack : 1;
}

void MovingReliefValve::cross(int index, Point& point) {
  if (index != kSeat) {
    const Mode limited = index == kOpeningRate ? kOpening : kClosing;
    mode_ = mode_ == kFollowing ? limited : kFollowing;
    return;
  }
  const Mode lifted = travel_.opening_time > 0 ? kOpening : kFollowing;
  mode_ = mode_ == kShut ? lifted : kShut;
  blowdown_ = travel_.blowdown;
  point.state[0] = 0;
}

Notice MovingReliefValve::notice(int previous_mode) const {
  return mode_ == kShut || previous_mode == kShut ? plain_.seating(mode_ == kShut) : Notice{};
}

std::optional<double> MovingReliefValve::measure(Quantity quantity, const Point& point) const {
  return quantity == Quantity::opening ? std::optional(std::max(point.state[0], 0.0))
                                       : std::nullopt;
}

}  // namespace pipewave
