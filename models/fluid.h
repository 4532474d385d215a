#pragma once

namespace pipewave {

struct Fluid {
  double density = 0;              // kg/m³
  double kinematic_viscosity = 0;  // m²/s
  double bulk_modulus = 0;         // Pa
  double vapour_pressure = 0;      // Pa, absolute
};

inline constexpr double kZeroCelsius = 273.15;
inline constexpr double kRoomTemperature = kZeroCelsius + 20;
inline constexpr double kColdestWater = kZeroCelsius;
inline constexpr double kHottestWater = kZeroCelsius + 150;

/// Liquid water at a temperature in kelvin, from kColdestWater to kHottestWater.
[[nodiscard]] Fluid water(double temperature = kRoomTemperature);

/// The fluid and its surroundings: what turns pressures into heads.
struct Medium {
  Fluid fluid = water();
  double gravity = 9.80665;
  double atmospheric_pressure = 101325;
  bool epanet = false;  // whether EPANET's constants and rules apply

  [[nodiscard]] double specific_weight() const { return fluid.density * gravity; }
  [[nodiscard]] double atmospheric_head() const { return atmospheric_pressure / specific_weight(); }
  /// The gauge pressure head at which the liquid boils: about −10 m for cold water.
  [[nodiscard]] double vapour_head() const {
    return (fluid.vapour_pressure - atmospheric_pressure) / specific_weight();
  }
};

}  // namespace pipewave
