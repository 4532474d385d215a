#pragma once

#include <optional>

namespace pipewave {

/// p = Z·ρ·R·T, at one temperature throughout a network.
struct Gas {
  double gas_constant = 0;  // J/(kg·K)
  double heat_ratio = 0;
  double temperature = 0;
  double compressibility = 1;
  std::optional<double> ideal_up_to;  // the absolute pressure at which Z is 3 % from 1

  [[nodiscard]] double pressure_per_density() const {
    return compressibility * gas_constant * temperature;
  }
  /// At 0 °C and 101325 Pa.
  [[nodiscard]] double normal_density() const;
};

/// The density and viscosity of a gas are those at atmospheric pressure.
struct Fluid {
  double density = 0;              // kg/m³
  double kinematic_viscosity = 0;  // m²/s
  double bulk_modulus = 0;         // Pa
  double vapour_pressure = 0;      // Pa, absolute
  std::optional<Gas> gas;
};

inline constexpr double kZeroCelsius = 273.15;
inline constexpr double kRoomTemperature = kZeroCelsius + 20;
inline constexpr double kColdestWater = kZeroCelsius;
inline constexpr double kHottestWater = kZeroCelsius + 150;
inline constexpr double kStandardGravity = 9.80665;
inline constexpr double kStandardPressure = 101325;
inline constexpr double kAirConstant = 287.05;  // J/(kg·K)

/// Liquid water at a temperature in kelvin, from kColdestWater to kHottestWater.
[[nodiscard]] Fluid water(double temperature = kRoomTemperature);

/// The fluid and its surroundings: what turns pressures into heads.
///
/// A gas has the head H = S·((p/p_atm)²·e^(z/S) − 1), with S = Z·R·T/2g and p absolute, and its
/// flow is the volume that it would fill at p_atm. In these terms a still column has one head, mass
/// is kept when flow is, and a level pipe loses the head that a liquid would.
struct Medium {
  Fluid fluid = water();
  double gravity = kStandardGravity;
  double atmospheric_pressure = kStandardPressure;  // around a gas, at the datum
  double air_temperature = kRoomTemperature;
  bool epanet = false;  // whether EPANET's constants and rules apply

  [[nodiscard]] double specific_weight() const { return fluid.density * gravity; }
  [[nodiscard]] double atmospheric_head() const { return atmospheric_pressure / specific_weight(); }
  /// The gauge pressure head at which the liquid boils: about −10 m for cold water.
  [[nodiscard]] double vapour_head() const {
    return (fluid.vapour_pressure - atmospheric_pressure) / specific_weight();
  }

  /// The gauge pressure at a head and an elevation, and its inverse.
  [[nodiscard]] double pressure(double head, double elevation) const {
    return fluid.gas ? absolute_pressure(head, elevation) - ambient_pressure(elevation)
                     : specific_weight() * (head - elevation);
  }
  [[nodiscard]] double head(double pressure, double elevation) const;
  /// The volume that a flow fills there, over that which it stands for; 1 for a liquid.
  [[nodiscard]] double swelling(double head, double elevation) const {
    return fluid.gas ? atmospheric_pressure / absolute_pressure(head, elevation) : 1;
  }

  // For a gas only.
  [[nodiscard]] double scale_height() const {
    return fluid.gas->pressure_per_density() / (2 * gravity);
  }
  [[nodiscard]] double absolute_pressure(double head, double elevation) const;
  [[nodiscard]] double ambient_pressure(double elevation) const;
};

/// The pressure in a still, isothermal gas at a height, as a share of that at its foot.
[[nodiscard]] double barometric_ratio(double height, double pressure_per_density, double gravity);

}  // namespace pipewave
