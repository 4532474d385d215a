#include "models/device/valves/dynamic_check_valve.h"

#include <algorithm>
#include <utility>

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

enum State : int { kClock, kTrail };
enum Guard : int { kSeat, kFall };
/// As a share of the velocity from which the flow fell.
constexpr double kMostReverse = 2;
/// In m/s: the chatter of a disc on its seat is no slam.
constexpr double kLeastSlam = 0.1;
constexpr double kTrailTime = 0.1;
/// In m/s². A flow that slows by less is steady.
constexpr double kLeastDeceleration = 0.01;

}  // namespace

DynamicCheckValve::DynamicCheckValve(double resistance, double area, Curve reverse_velocity)
    : resistance_(resistance), area_(area), reverse_velocity_(std::move(reverse_velocity)) {}

Dual DynamicCheckValve::balance(const Point& point) const {
  return mode_ == kShut ? point.carrying(0) : point.losing(square_law(resistance_, point.flow));
}

double DynamicCheckValve::typical_flow() const { return typical_flow_through(resistance_); }

void DynamicCheckValve::start(Point& point, Remarks& /*remarks*/) {
  started_ = true;
  point.state = {0, point.flow / area_};
}

Dual DynamicCheckValve::rate(int state, const Point& point) const {
  if (state == kClock) return {mode_ == kFalling ? 1.0 : 0.0};
  return (1 / kTrailTime) * ((1 / area_) * point.q() - point.x(kTrail));
}

double DynamicCheckValve::deceleration(const Point& point) const {
  if (mode_ != kFalling) return 0;
  return std::max(0.0, fell_from_ - point.flow / area_) / std::max(point.state[kClock], 1e-6);
}

double DynamicCheckValve::guard(int index, const Point& point) const {
  if (mode_ == kShut) return index == kSeat ? kLiftingHead + point.head_to - point.head_from : 1;
  if (index == kSeat) {
    // A disc that has only just lifted has no way to travel.
    const double reverse = reverse_velocity_.extended(deceleration(point)).value;
    return kSeatingFlow + point.flow + area_ * std::min(reverse, kMostReverse * fell_from_);
  }
  if (!started_) return 1;
  const double slowing = -rate(kTrail, point).value;
  return mode_ == kSteady ? kLeastDeceleration - slowing
                          : std::max(slowing - kLeastDeceleration / 2, -point.flow / area_);
}

void DynamicCheckValve::cross(int index, Point& point) {
  if (index == kSeat) {
    beyond_curve_ =
        deceleration(point) > reverse_velocity_.knots().back().x && fell_from_ > kLeastSlam;
    mode_ = mode_ == kShut ? kSteady : kShut;
    point.state[kTrail] = 0;
  } else {
    mode_ = mode_ == kSteady ? kFalling : kSteady;
  }
  fell_from_ = mode_ == kFalling ? std::max(0.0, point.state[kTrail]) : 0;
  point.state[kClock] = 0;
}

Notice DynamicCheckValve::notice(int previous_mode) const {
  if (mode_ != kShut) return {previous_mode == kShut ? "check_valve_opened" : ""};
  return {"check_valve_closed", beyond_curve_
                                    ? "shuts at a deceleration beyond its reverse_velocity table, "
                                      "whose last slope is continued; give it more rows"
                                    : ""};
}

}  // namespace pipewave
