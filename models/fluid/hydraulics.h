// Small formulas that many laws share.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/fluid/epanet_constants.h"
#include "models/fluid/fluid.h"
#include "models/math/curve.h"

namespace pipewave {

[[nodiscard]] constexpr double circle_area(double diameter) {
  return std::numbers::pi / 4 * diameter * diameter;
}

/// R in ΔH = R·Q², for a loss of ζ velocity heads in a bore of this area.
[[nodiscard]] constexpr double local_resistance(double loss, double area, double gravity) {
  return loss / (2 * gravity * area * area);
}

/// R of a loss coefficient of 1 in a bore of this area, by the medium's conventions.
[[nodiscard]] inline double unit_resistance(double area, const Medium& medium) {
  const double round = std::numbers::pi / 4 / area;
  return medium.epanet ? epanet::kMinorLoss * round * round * epanet::kGravity / medium.gravity
                       : local_resistance(1, area, medium.gravity);
}

/// The flow that loses a tenth of a metre, up to 1 m³/s; 0 if nothing is ever lost.
[[nodiscard]] inline double typical_flow_through(double resistance) {
  return resistance > 0 ? std::min(1.0, std::sqrt(0.1 / resistance)) : 0;
}

/// Below this head, in metres, square laws are rounded off so that their slope never vanishes.
inline constexpr double kRoundedHead = 1e-6;

/// R·Q·|Q|. Below kRoundedHead it is the odd cubic that meets this in value and slope.
[[nodiscard]] inline Tangent square_law(double resistance, double flow) {
  const double slope = resistance * std::abs(flow);
  const double loss = slope * std::abs(flow);
  if (loss >= kRoundedHead) return {slope * flow, 2 * slope};
  const double linear = 0.5 * std::sqrt(resistance * kRoundedHead);
  const double share = loss / kRoundedHead;
  return {linear * flow * (1 + share), linear * (1 + 3 * share)};
}

/// √|x| with the sign of x. Below kRoundedHead it is the odd cubic that meets this in value and
/// slope.
[[nodiscard]] inline Tangent signed_root(double x) {
  if (std::abs(x) >= kRoundedHead) {
    const double root = std::sqrt(std::abs(x));
    return {std::copysign(root, x), 0.5 / root};
  }
  const double share = x / kRoundedHead;
  const double scale = 0.25 / std::sqrt(kRoundedHead);
  return {scale * x * (5 - share * share), scale * (5 - 3 * share * share)};
}

}  // namespace pipewave
