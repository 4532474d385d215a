#include "models/device/storage/tank.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace pipewave {
namespace {

/// Draining slows to nothing as the level does, so a tank is empty within this depth, in metres.
constexpr double kEmptyDepth = 5e-6;
/// The same as a share of the volume, for a tank that ends in a point.
constexpr double kEmptyShare = 1e-7;

constexpr std::array<Reading, 3> kSeries{
    {{Quantity::level, "tank_level", "m", "level above the floor"},
     {Quantity::volume, "tank_volume", "m3", "stored volume"},
     {Quantity::spill, "tank_spill", "m3/s", "flow over the rim"}}};
constexpr Readings kReadings{"tank", kSeries};

}  // namespace

Tank::Tank(TankData data)
    : data_(std::move(data)),
      least_volume_(data_.shape.volume(data_.min_level)),
      most_volume_(data_.shape.volume(data_.max_level)),
      empty_volume_(data_.shape.volume(data_.min_level + kEmptyDepth)),
      flow_fixed_(!data_.level) {
  if (std::isfinite(data_.shape.top())) {
    empty_volume_ = std::max(empty_volume_, std::lerp(least_volume_, most_volume_, kEmptyShare));
  }
}

Dual Tank::surface_balance(const Point& point) const {
  return point.from() - (data_.elevation + data_.gas_head) -
         chain(data_.shape.level(point.state[0]), point.x()) - data_.throttle.loss(point);
}

Dual Tank::balance(const Point& point) const {
  return flow_fixed_ ? point.carrying(fixed_flow()) : surface_balance(point);
}

void Tank::initialise(Point& point) {
  point.state[0] = data_.shape.volume(data_.level.value_or(0));
}

void Tank::start(Point& point, Remarks& /*remarks*/) {
  if (data_.level) return;
  const double level =
      point.head_from - data_.elevation - data_.gas_head - data_.throttle.loss(point).value;
  if (level < data_.min_level || level > data_.max_level) {
    const bool low = level < data_.min_level;
    throw std::domain_error(fmt::format(
        "cannot float at the steady head of {:.6g} m, which is {} at {:.6g} m; change its {}, or "
        "give it a level",
        point.head_from, low ? "below its bottom" : "above its top",
        data_.elevation + (low ? data_.min_level : data_.max_level),
        low ? "elevation" : "max_level"));
  }
  data_.level = level;
  flow_fixed_ = false;
  initialise(point);
}

Dual Tank::rate(int /*state*/, const Point& point) const {
  return side_ == 0 ? point.q() + data_.inflow : Dual{};
}

// Between the limits, guard 0 watches the bottom and guard 1 the top. At a limit, guard 0 leads
// back toward a free level, and guard 1 on to a fixed flow.
double Tank::guard(int index, const Point& point) const {
  if (!data_.level) return 1;
  const double net = point.flow + data_.inflow;
  if (side_ == 0) {
    if (gated_ && (index == 0 || !data_.overflow)) return 1;
    if (index == 0) return std::max(point.state[0] - empty_volume_, net + kSeatingFlow);
    if (!std::isfinite(most_volume_)) return 1;
    return std::max(most_volume_ * (1 - 1e-12) - point.state[0], kSeatingFlow - net);
  }
  if (flow_fixed_) {
    const bool cannot_refill = side_ < 0 && data_.one_way && data_.inflow <= 0;
    // It refills only to well above the depth at which it would count as empty again.
    const double gap = side_ < 0 && !can_give_way()
                           ? 2 * (data_.shape.level(empty_volume_).value - data_.min_level)
                           : 0;
    return index == 0 && !cannot_refill ? side_ * surface_balance(point).value + gap + kLiftingHead
                                        : 1;
  }
  if (index == 0) return side_ * net + kSeatingFlow;
  return spills() ? 1 : kSeatingFlow - side_ * point.flow;
}

void Tank::cross(int index, Point& point) {
  if (side_ == 0) {
    side_ = index == 0 ? -1 : 1;
    point.state[0] = index == 0 ? least_volume_ : most_volume_;
    flow_fixed_ = !can_give_way();
  } else if (index == 1) {
    flow_fixed_ = true;
  } else {
    if (!flow_fixed_ || !can_give_way()) side_ = 0;
    flow_fixed_ = false;
  }
}

Notice Tank::notice(int /*previous_mode*/) const {
  if (side_ == 0) return {};
  if (!data_.warn_at_limits) return {side_ > 0 ? "full" : "empty"};
  if (side_ < 0) return {"empty", "runs empty; air would enter the line, and that is not modelled"};
  return {"full", data_.overflow ? "" : "is full and has no overflow, so it acts as a closed end"};
}

std::optional<double> Tank::get(Quantity setting, const Point& /*point*/) const {
  return setting == Quantity::inflow ? std::optional(data_.inflow) : std::nullopt;
}

void Tank::set(Quantity /*setting*/, double value, Point& /*point*/) { data_.inflow = value; }

const Readings* Tank::readings() const { return &kReadings; }

std::optional<double> Tank::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::spill) return spills() ? point.flow + data_.inflow : 0;
  if (quantity != Quantity::level && quantity != Quantity::volume) return std::nullopt;
  if (data_.level)
    return quantity == Quantity::level ? data_.shape.level(point.state[0]).value : point.state[0];
  const double level = point.head_from - data_.elevation - data_.gas_head;
  return quantity == Quantity::level
             ? level
             : data_.shape.volume(std::clamp(level, data_.min_level, data_.max_level));
}

Basin::Bounds Tank::bounds() const {
  return {data_.min_level, data_.max_level, least_volume_,
          most_volume_,    data_.gas_head,  data_.overflow};
}

}  // namespace pipewave
