#include "models/pipe/pipe_loss.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

/// Below this velocity, in m/s, the loss is linear in the flow, so its slope never vanishes.
constexpr double kCreepingVelocity = 1e-5;
constexpr double kHazenPower = 1.852;
constexpr double kHazenExponent = kHazenPower - 2;

/// x^kHazenExponent to rounding, four times as fast as std::pow, which would top a city's steady
/// solve. It tabulates the binary exponent and the leading bits, and takes a series for the rest.
class HazenPower {
 public:
  HazenPower() noexcept {
    for (int i = 0; i < kSteps; ++i) {
      by_exponent_[i] = std::pow(std::ldexp(1.0, i + kLeastExponent), kHazenExponent);
      const double middle = 1 + (i + 0.5) / kSteps;
      by_lead_[i] = {1 / middle, std::pow(middle, kHazenExponent)};
    }
  }

  double operator()(double x) const {
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const std::uint64_t exponent = (bits >> 52U) - (1023 + kLeastExponent);
    if (exponent >= kSteps) return std::pow(x, kHazenExponent);
    const auto [reciprocal, power] = by_lead_[bits >> 45U & 127U];
    const double d =
        std::bit_cast<double>((bits & 0xFFFFFFFFFFFFFU) | 0x3FF0000000000000U) * reciprocal - 1;
    constexpr double c1 = kHazenExponent, c2 = c1 * (c1 - 1) / 2, c3 = c2 * (c1 - 2) / 3,
                     c4 = c3 * (c1 - 3) / 4, c5 = c4 * (c1 - 4) / 5;
    const double square = d * d;
    return by_exponent_[exponent] * power *
           (1 + d * c1 + square * (c2 + d * c3 + square * (c4 + d * c5)));
  }

 private:
  static constexpr int kSteps = 128;
  static constexpr int kLeastExponent = -96;

  std::array<double, kSteps> by_exponent_{};
  std::array<std::array<double, 2>, kSteps> by_lead_{};
};

double hazen_power(double x) {
  static const HazenPower power;
  return power(x);
}

}  // namespace

PipeLoss::PipeLoss(double length, Bore bore, const Friction& friction, double loss,
                   const Medium& medium)
    : per_factor_(pipewave::local_resistance(length / bore.diameter, bore.area, medium.gravity)),
      local_resistance_(loss * unit_resistance(bore.area, medium)),
      creeping_flow_(kCreepingVelocity * bore.area),
      reynolds_per_flow_(bore.diameter / (bore.area * medium.fluid.kinematic_viscosity)),
      diameter_(bore.diameter),
      kind_(friction.kind),
      law_(friction.law) {
  const double diameter = bore.diameter;
  const double value = friction.value;
  const double factor_per_gradient = length / per_factor_;
  switch (kind_) {
    case Friction::Kind::roughness:
      coefficient_ = value / diameter;
      break;
    case Friction::Kind::factor:
      coefficient_ = value;
      break;
    case Friction::Kind::hazen_williams: {
      // The law is stated for a round pipe; a duct has the gradient of one at the same velocity.
      const double share = circle_area(diameter) / bore.area / value;
      coefficient_ = factor_per_gradient * (medium.epanet ? epanet::kHazenWilliams : 10.6668) *
                     share * share * hazen_power(share) / std::pow(diameter, 4.871);
      break;
    }
    case Friction::Kind::manning:
      coefficient_ =
          medium.epanet && !gives_chezy(law_)
              ? value * value *
                    (factor_per_gradient * epanet::kManning /
                     std::pow(diameter, epanet::kManningPower))
              : 8 * medium.gravity / std::pow(chezy_coefficient(law_, value, diameter / 4), 2);
      break;
    case Friction::Kind::specific_resistance:
    case Friction::Kind::corrected_resistance:
      coefficient_ = factor_per_gradient * value;
      break;
  }
}

Tangent PipeLoss::factor(double flow) const {
  if (kind_ == Friction::Kind::hazen_williams) {
    const double value = coefficient_ * hazen_power(flow);
    return {value, kHazenExponent * value};
  }
  if (kind_ == Friction::Kind::roughness)
    return darcy_factor(law_, reynolds_per_flow_ * flow, coefficient_, diameter_);
  if (kind_ == Friction::Kind::corrected_resistance) {
    const Tangent more = low_velocity_factor(kCreepingVelocity * flow / creeping_flow_);
    return {coefficient_ * more.value, coefficient_ * more.slope};
  }
  return {coefficient_, 0};
}

[[gnu::flatten]] Tangent PipeLoss::at(double flow) const {
  const double size = std::max(std::abs(flow), creeping_flow_);
  const Tangent darcy = factor(size);
  const double secant = (darcy.value * per_factor_ + local_resistance_) * size;
  if (size == creeping_flow_) return {secant * flow, secant};
  return {secant * flow, 2 * secant + darcy.slope * per_factor_ * size};
}

// Gauss's rule on each side of zero flow, and of the laminar range: exact for a square law.
Tangent PipeLoss::between(double low, double high) const {
  constexpr std::array<Curve::Knot, 5> kRule{{{0.5, 0.28444444444444444},
                                              {0.23076534494715845, 0.23931433524968323},
                                              {0.76923465505284155, 0.23931433524968323},
                                              {0.04691007703066800, 0.11846344252809454},
                                              {0.95308992296933200, 0.11846344252809454}}};
  if (!(high > low)) return at(high);
  const double laminar = kLaminarReynolds / reynolds_per_flow_;
  double sum = 0;
  double from = low;
  for (const double corner : {-2 * laminar, -laminar, 0.0, laminar, 2 * laminar, high}) {
    const double to = std::clamp(corner, from, high);
    for (const auto& [place, weight] : kRule) {
      if (to > from) sum += weight * (to - from) * at(std::lerp(from, to, place)).value;
    }
    from = to;
  }
  return {sum / (high - low), (at(high).value - at(low).value) / (high - low)};
}

}  // namespace pipewave
