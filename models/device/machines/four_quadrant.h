// Suter's form of a pump's complete characteristics. With α = ω/ω₀ and v = Q/Q₀, the angle is
// x = 180° + atan2(v, α), and then H/H₀ = WH(x)·(α² + v²) and T/T₀ = WB(x)·(α² + v²).
#pragma once

#include "models/math/curve.h"

namespace pipewave {

struct FourQuadrant {
  Curve head;    // WH by x, in degrees
  Curve torque;  // WB
};

/// A radial pump. docs/reference/pumps.md credits the data.
[[nodiscard]] const FourQuadrant& radial_pump();

/// 3.65·n·√Q/H^¾ in rpm, m³/s and m, from a speed in rad/s.
[[nodiscard]] double specific_speed(double speed, double flow, double head);
/// That of radial_pump().
inline constexpr double kRadialSpecificSpeed = 91;

}  // namespace pipewave
