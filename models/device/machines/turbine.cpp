#include "models/device/machines/turbine.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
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
constexpr double kLeastLoadedSpeed = 0.5;

enum Doubts : unsigned { kOutOfRange = 1, kStalled = 2 };

}  // namespace

Turbine::Turbine(TurbineData data, const Medium& medium)
    : data_(std::move(data)),
      rated_power_(data_.efficiency * medium.specific_weight() * data_.flow * data_.head),
      share_(data_.characteristic(data_.opening)),
      shut_(share_ < kShutShare) {}

void Turbine::start(Point& point, Remarks& /*remarks*/) {
  if (const double power = torque(point).value; power > 0) run_up_time_ = data_.spin_energy / power;
}

Dual Turbine::root_head(const Point& point) const {
  const double share = std::max(share_, kShutShare / 2);
  if (data_.chart) return data_.chart->root_head(share, point.q(), speed(point));
  const double by_speed = (data_.runaway_flow - 1) / (data_.runaway_speed - 1);
  const Dual through = (1 / (data_.flow * share)) * point.q();
  return (std::sqrt(data_.head) / (1 - by_speed)) * (through - by_speed * speed(point));
}

Dual Turbine::balance(const Point& point) const {
  if (shut_) return point.carrying(0);
  const Dual root = root_head(point);
  return point.losing({}) - chain(square_law(1, root.value), root);
}

Dual Turbine::torque(const Point& point) const {
  const Dual head = point.losing({});
  const Dual root = chain(signed_root(head.value), head);
  if (data_.chart) return data_.chart->torque(share_, root, speed(point));
  return (rated_power_ / (data_.flow * (data_.runaway_speed - 1))) * point.q() *
         ((data_.runaway_speed / std::sqrt(data_.head)) * root - speed(point));
}

// Below the least speed, the load fades with the speed and cannot turn the rotor backwards.
Dual Turbine::rate(int /*state*/, const Point& point) const {
  if (!isolated_) return {};
  const double n = point.state[0];
  const double fading = load_ / (kLeastLoadedSpeed * kLeastLoadedSpeed);
  const Tangent braking =
      n > kLeastLoadedSpeed ? Tangent{load_ / n, -load_ / (n * n)} : Tangent{fading * n, fading};
  return (1 / data_.spin_energy) * (torque(point) - chain(braking, point.x()));
}

std::optional<double> Turbine::get(Quantity setting, const Point& point) const {
  if (setting == Quantity::opening) return data_.opening;
  if (setting == Quantity::load) return isolated_ ? load_ : torque(point).value;
  return setting == Quantity::trip ? std::optional(0.0) : std::nullopt;
}

void Turbine::set(Quantity setting, double value, Point& /*point*/) {
  if (setting == Quantity::trip || setting == Quantity::load) {
    isolated_ = true;
    load_ = setting == Quantity::load ? value : 0;
  } else if (setting == Quantity::opening) {
    data_.opening = value;
    share_ = data_.characteristic(value);
  }
}

const Readings* Turbine::readings() const { return &kReadings; }

std::optional<double> Turbine::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::speed) return speed(point).value;
  if (quantity == Quantity::power) return speed(point).value * torque(point).value;
  if (quantity == Quantity::running) return isolated_ && load_ == 0 ? 0 : 1;
  return quantity == Quantity::opening ? std::optional(data_.opening) : std::nullopt;
}

unsigned Turbine::doubts(const Point& point) const {
  const double n = speed(point).value;
  const unsigned stalled = load_ > 0 && n < kLeastLoadedSpeed ? kStalled : 0U;
  if (shut_) return stalled;
  const double root = root_head(point).value;
  const bool known =
      root > 0 &&
      (data_.chart ? data_.chart->covers(share_, data_.chart->unit_speed(root, n))
                   : point.flow >= 0 && n >= kLeastUnitSpeed * root / std::sqrt(data_.head));
  return stalled | (known ? 0U : kOutOfRange);
}

Doubt Turbine::explain(unsigned bit, const Point& point) const {
  if (bit == kStalled)
    return {"falls to half its speed under its load, where a generator would have been cut off"};
  return {fmt::format(
      "has {:.4g} m of head, {:.3g} m3/s and {:.3g} of its rated speed; {}, so the results there "
      "are doubtful",
      point.head_from - point.head_to, point.flow, speed(point).value,
      data_.chart ? "that is beyond the unit speeds of its hill_chart"
                  : "its simple law is for a forward flow under up to twice the rated head")};
}

}  // namespace pipewave
