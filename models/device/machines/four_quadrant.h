// Suter's form of a pump's complete characteristics. With α = ω/ω₀ and v = Q/Q₀, the angle is
// x = 180° + atan2(v, α), and then H/H₀ = WH(x)·(α² + v²) and T/T₀ = WB(x)·(α² + v²).
#pragma once

#include <array>
#include <string_view>

#include "models/math/curve.h"

namespace pipewave {

struct FourQuadrant {
  Curve head;    // WH by x, in degrees
  Curve torque;  // WB
};

enum class Impeller { radial, mixed, axial };
inline constexpr std::array<std::string_view, 3> kImpellers{"radial", "mixed", "axial"};

/// docs/reference/pumps.md credits the data.
[[nodiscard]] const FourQuadrant& built_in_pump(Impeller impeller);

/// 3.65·n·√Q/H^¾ in rpm, m³/s and m, from a speed in rad/s.
[[nodiscard]] double specific_speed(double speed, double flow, double head);
/// That of built_in_pump().
[[nodiscard]] double specific_speed(Impeller impeller);
/// The nearest by ratio.
[[nodiscard]] Impeller impeller_for(double own_specific_speed);

}  // namespace pipewave
