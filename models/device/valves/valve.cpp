#include "models/device/valves/valve.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

constexpr std::array<std::string_view, 6> kNames{"linear", "equal_percentage", "gate", "globe",
                                                 "ball",   "butterfly"};

Curve by_tenths(const std::array<double, 11>& shares) {
  std::vector<Curve::Knot> knots;
  knots.reserve(shares.size());
  for (const double share : shares)
    knots.push_back({static_cast<double>(knots.size()) / 10, share});
  return Curve(std::move(knots));
}

/// τ = 50^(opening − 1). That never shuts, so the last 5 % of travel is straight.
Curve equal_percentage() {
  std::vector<Curve::Knot> knots{{0, 0}};
  for (int step = 10; step <= 200; ++step) {
    const double opening = step / 200.0;
    knots.push_back({opening, std::pow(50.0, opening - 1)});
  }
  return Curve(std::move(knots));
}

double resistance_from_test(double flow, double pressure, double density, double gravity) {
  return pressure / (density * gravity * flow * flow);
}

}  // namespace

std::span<const std::string_view> valve_characteristic_names() { return kNames; }

// docs/internals/data.md credits the tables.
Curve valve_characteristic(std::string_view name) {
  if (name == "linear") return Curve({{0, 0}, {1, 1}});
  if (name == "equal_percentage") return equal_percentage();
  if (name == "gate") {
    return by_tenths({0, 0.058, 0.079, 0.105, 0.141, 0.184, 0.258, 0.354, 0.5, 0.707, 1});
  }
  if (name == "globe") {
    return by_tenths({0, 0.12, 0.22, 0.33, 0.43, 0.53, 0.63, 0.73, 0.82, 0.91, 1});
  }
  if (name == "ball") {
    return by_tenths({0, 0.019, 0.029, 0.045, 0.07, 0.11, 0.171, 0.265, 0.413, 0.643, 1});
  }
  if (name == "butterfly") {
    return by_tenths({0, 0.037, 0.053, 0.077, 0.111, 0.16, 0.231, 0.333, 0.481, 0.693, 1});
  }
  throw std::out_of_range("no valve characteristic " + std::string(name));
}

double resistance_from_kv(double kv, double gravity) {
  return resistance_from_test(kv / 3600, 1e5, 1000, gravity);
}

double resistance_from_cv(double cv, double gravity) {
  return resistance_from_test(cv * 3.785411784e-3 / 60, 6894.757293168, 999, gravity);
}

Tangent root_loss(double open_loss, double share) {
  const double size = open_loss > 0 ? std::sqrt(open_loss) : 1;
  return {size / share - (open_loss > 0 ? 0 : 1), -size / (share * share)};
}

Dual root_balance(const Dual& driven, const Dual& passed, const Dual& small) {
  const auto squared = [](const Dual& side) {
    return chain({side.value * std::abs(side.value), 2 * std::abs(side.value)}, side);
  };
  return small * (driven - passed) + squared(driven) - squared(passed);
}

Valve::Valve(ValveData data)
    : data_(std::move(data)),
      share_(data_.characteristic(data_.opening)),
      shut_(share_ < kShutShare) {}

double Valve::throttled_resistance() const {
  const double share = std::max(share_, kShutShare / 2);
  return data_.resistance / (share * share);
}

Dual Valve::balance(const Point& point) const {
  if (shut_) return point.carrying(0);
  if (data_.initial_flow) return point.carrying(*data_.initial_flow);
  const Tangent loss = square_law(throttled_resistance(), point.flow);
  return data_.choke ? data_.choke->drop(point) - chain(loss, point.q()) : point.losing(loss);
}

double Valve::typical_flow() const {
  if (data_.initial_flow) return std::abs(*data_.initial_flow);
  return typical_flow_through(data_.resistance);
}

std::optional<double> Valve::resistance() const {
  if (data_.initial_flow || data_.choke) return std::nullopt;
  return shut_ ? std::numeric_limits<double>::infinity() : throttled_resistance();
}

void Valve::start(Point& point, Remarks& /*remarks*/) {
  if (!data_.initial_flow) return;
  const double flow = *data_.initial_flow;
  const double drop =
      data_.choke ? data_.choke->drop(point).value : point.head_from - point.head_to;
  if (std::abs(point.flow - flow) > 1e-6 * std::abs(flow)) {
    throw std::domain_error("cannot carry its initial_flow, because it starts shut");
  }
  if (drop * flow <= 0 || std::abs(drop) < kRoundedHead) {
    throw std::domain_error(fmt::format(
        "cannot carry its initial_flow of {:.6g} m3/s: the network leaves {:.4g} m of head to "
        "drive it; lower the flow, or size the valve with diameter and loss",
        flow, flow > 0 ? drop : -drop));
  }
  data_.resistance = std::abs(drop) * share_ * share_ / (flow * flow);
  data_.initial_flow.reset();
}

double Valve::guard(int /*index*/, const Point& /*point*/) const {
  return shut_ ? 1.5 * kShutShare - share_ : share_ - kShutShare;
}

void Valve::cross(int /*index*/, Point& /*point*/) { shut_ = !shut_; }

std::optional<double> Valve::get(Quantity setting, const Point& /*point*/) const {
  return setting == Quantity::opening ? std::optional(data_.opening) : std::nullopt;
}

void Valve::set(Quantity setting, double value, Point& /*point*/) {
  if (setting != Quantity::opening) return;
  data_.opening = value;
  share_ = data_.characteristic(value);
}

const Readings* Valve::readings() const { return &kValveReadings; }

std::optional<double> Valve::measure(Quantity quantity, const Point& /*point*/) const {
  if (quantity != Quantity::opening) return std::nullopt;
  return data_.opening;
}

}  // namespace pipewave
