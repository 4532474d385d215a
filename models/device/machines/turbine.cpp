#include "models/device/machines/turbine.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

constexpr std::array<Reading, 3> kSeries{
    {{Quantity::speed, "turbine_speed", "1", "relative speed"},
     {Quantity::power, "turbine_power", "W", "power that the water gives the shaft"},
     {Quantity::opening, "turbine_opening", "1", "opening of the gate"}}};
constexpr Readings kReadings{"turbine", kSeries};

/// The least n/√h at which the law is trusted.
constexpr double kLeastUnitSpeed = 0.7;

}  // namespace

Turbine::Turbine(TurbineData data, const Medium& medium)
    : data_(std::move(data)),
      rated_power_(data_.efficiency * medium.specific_weight() * data_.flow * data_.head),
      share_(data_.characteristic(data_.opening)),
      shut_(share_ < kShutShare) {}

Dual Turbine::root_head(const Point& point) const {
  const double by_speed = (data_.runaway_flow - 1) / (data_.runaway_speed - 1);
  const Dual through = (1 / (data_.flow * std::max(share_, kShutShare / 2))) * point.q();
  return (1 / (1 - by_speed)) * (through - by_speed * speed(point));
}

Dual Turbine::balance(const Point& point) const {
  if (shut_) return point.carrying(0);
  const Dual root = root_head(point);
  return point.losing({}) - chain(square_law(data_.head, root.value), root);
}

Dual Turbine::torque(const Point& point) const {
  const Dual head = (1 / data_.head) * point.losing({});
  return (1 / (data_.flow * (data_.runaway_speed - 1))) * point.q() *
         (data_.runaway_speed * chain(signed_root(head.value), head) - speed(point));
}

Dual Turbine::rate(int /*state*/, const Point& point) const {
  return tripped_ ? (rated_power_ / data_.spin_energy) * torque(point) : Dual{};
}

std::optional<double> Turbine::get(Quantity setting, const Point& /*point*/) const {
  if (setting == Quantity::opening) return data_.opening;
  return setting == Quantity::trip ? std::optional(0.0) : std::nullopt;
}

void Turbine::set(Quantity setting, double value, Point& /*point*/) {
  if (setting == Quantity::trip) tripped_ = true;
  if (setting != Quantity::opening) return;
  data_.opening = value;
  share_ = data_.characteristic(value);
}

const Readings* Turbine::readings() const { return &kReadings; }

std::optional<double> Turbine::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::speed) return speed(point).value;
  if (quantity == Quantity::power) return rated_power_ * speed(point).value * torque(point).value;
  if (quantity == Quantity::running) return tripped_ ? 0 : 1;
  return quantity == Quantity::opening ? std::optional(data_.opening) : std::nullopt;
}

unsigned Turbine::doubts(const Point& point) const {
  const double root = root_head(point).value;
  return !shut_ && (root <= 0 || point.flow < 0 || speed(point).value < kLeastUnitSpeed * root) ? 1
                                                                                                : 0;
}

Doubt Turbine::explain(unsigned /*bit*/, const Point& point) const {
  return {fmt::format(
      "has {:.4g} m of head, {:.3g} m3/s and {:.3g} of its rated speed; its simple law is for a "
      "forward flow under up to twice the rated head, so the results there are doubtful",
      point.head_from - point.head_to, point.flow, speed(point).value)};
}

}  // namespace pipewave
