#include "models/device/valves/preset_valve.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "models/device/valves/valve.h"
#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

/// A curve may start at a loss. Below this flow, in m³/s, that falls straight to nothing.
constexpr double kCreepingFlow = 1e-7;

}  // namespace

PresetValve::PresetValve(PresetValveData data) : data_(std::move(data)) {
  if (data_.kind == Kind::position && data_.regulating) opening_ = data_.setting;
  refresh();
  shut_ = share_ < kShutShare;
}

void PresetValve::refresh() {
  const bool position = data_.kind == Kind::position;
  const double loss = data_.kind == Kind::throttle && data_.regulating ? data_.setting : data_.loss;
  share_ = position ? data_.curve(opening_) : opening_;
  const double root =
      position && loss == 0 ? 0 : root_loss(loss, std::max(share_, kShutShare / 2)).value;
  resistance_ = data_.unit_resistance * root * root;
}

Tangent PresetValve::curve_loss(double flow) const {
  const double size = std::max(std::abs(flow), kCreepingFlow);
  const Tangent loss = data_.curve.extended(size);
  const double secant = std::max(loss.value, 0.0) / size;
  return {secant * flow, size > kCreepingFlow && loss.value > 0 ? loss.slope : secant};
}

Dual PresetValve::balance(const Point& point) const {
  if (shut_) return point.carrying(0);
  if (data_.kind == Kind::general) {
    const double share = std::max(share_, kShutShare / 2);
    const Tangent loss = curve_loss(point.flow / share);
    return point.losing({loss.value, loss.slope / share});
  }
  const Tangent loss = resistance_ > 0 || moving_
                           ? square_law(resistance_, point.flow)
                           : Tangent{kLosslessSlope * point.flow, kLosslessSlope};
  const double drop =
      data_.kind == Kind::breaker && data_.regulating ? data_.setting / data_.specific_weight : 0;
  if (std::abs(loss.value) < drop) return point.losing({drop, 0});
  // A reverse flow that outgrows the setting turns the drop round, steeply but with no jump.
  constexpr double kSteepness = 40;
  const double turning = drop + kSteepness * (loss.value + drop);
  const bool turns = loss.value < 0 && turning > loss.value;
  return point.losing(turns ? Tangent{turning, kSteepness * loss.slope} : loss);
}

double PresetValve::typical_flow() const {
  return typical_flow_through(20 * data_.unit_resistance);
}

std::optional<double> PresetValve::resistance() const {
  if (data_.kind == Kind::general || data_.kind == Kind::breaker || !moving_) return std::nullopt;
  return shut_ ? std::numeric_limits<double>::infinity() : resistance_;
}

void PresetValve::start(Point& /*point*/, Remarks& /*remarks*/) { moving_ = data_.transient; }

double PresetValve::guard(int /*index*/, const Point& /*point*/) const {
  return shut_ ? 1.5 * kShutShare - share_ : share_ - kShutShare;
}

std::optional<Posture> PresetValve::posture() const {
  if (shut_) return Posture::closed;
  return data_.regulating && data_.kind != Kind::general ? Posture::active : Posture::open;
}

std::optional<double> PresetValve::get(Quantity setting, const Point& /*point*/) const {
  if (setting == Quantity::opening) return opening_;
  if (data_.kind == Kind::general) return std::nullopt;
  if (setting == Quantity::regulating) return data_.regulating ? 1 : 0;
  if (setting != Quantity::setting) return std::nullopt;
  return data_.kind == Kind::position ? opening_ : data_.setting;
}

void PresetValve::set(Quantity setting, double value, Point& /*point*/) {
  if (setting == Quantity::status) return;
  if (setting == Quantity::opening) {
    opening_ = value;
  } else {
    data_.regulating = setting == Quantity::setting || value != 0;
    if (setting == Quantity::setting) data_.setting = value;
    if (data_.kind == Kind::position) opening_ = data_.regulating ? data_.setting : 1;
  }
  refresh();
}

const Readings* PresetValve::readings() const { return &kValveReadings; }

std::optional<double> PresetValve::measure(Quantity quantity, const Point& /*point*/) const {
  if (quantity != Quantity::opening) return std::nullopt;
  return opening_;
}

}  // namespace pipewave
