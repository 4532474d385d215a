// The chapters of the table, and what they share. docs/reference/textbook.md credits the formulas.
#pragma once

#include <numbers>

#include "models/calc/calculation.h"
#include "models/fluid/fluid.h"
#include "models/fluid/hydraulics.h"

namespace pipewave::calc {

[[nodiscard]] Chapter properties();
[[nodiscard]] Chapter statics();
[[nodiscard]] Chapter pipes();
[[nodiscard]] Chapter outflow();
[[nodiscard]] Chapter pumps();
[[nodiscard]] Chapter drives();
[[nodiscard]] Chapter gases();
[[nodiscard]] Chapter aerodynamics();

using enum Kind;

inline constexpr double kG = kStandardGravity;
inline constexpr double kPi = std::numbers::pi;
inline constexpr double kDegree = kPi / 180;
inline constexpr double kRpm = kPi / 30;

[[nodiscard]] constexpr double square(double x) { return x * x; }
[[nodiscard]] constexpr double velocity_head(double mean_velocity) {
  return square(mean_velocity) / (2 * kG);
}

[[nodiscard]] inline Term liquid_density() {
  return input("density", density, "of the liquid").usually(water().density);
}
[[nodiscard]] inline Term air_density() {
  return input("density", density, "of the gas").usually(1.2);
}
[[nodiscard]] inline Term efficiency(const char* name, const char* about) {
  return input(name, fraction, about).up_to(1);
}

/// From `area` if it is given, and else from `diameter`.
[[nodiscard]] inline double area_or_circle(Sheet& v) {
  return v.has("area") ? v["area"] : v.set("area", circle_area(v["diameter"]));
}

}  // namespace pipewave::calc
