#include "models/fluid/fluid.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <ranges>

namespace pipewave {
namespace {

double polynomial(double x, std::initializer_list<double> rising) {
  double sum = 0;
  for (const double term : std::views::reverse(rising)) sum = sum * x + term;
  return sum;
}

/// Kell (1975).
double water_density(double celsius) {
  return polynomial(celsius, {999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9,
                              -280.54253e-12}) /
         (1 + 16.879850e-3 * celsius);
}

/// Kestin, Sokolov and Wakeham (1978), relative to 20 °C.
double water_dynamic_viscosity(double celsius) {
  const double below = 20 - celsius;
  const double series = polynomial(below, {1.2378, -1.303e-3, 3.06e-6, 2.55e-8});
  return 1.0016e-3 * std::pow(10.0, below / (celsius + 96) * series);
}

/// Bilaniuk and Wong (1993) to 100 °C; beyond, a parabola through steam-table values.
double water_sound_speed(double celsius) {
  if (celsius > 100) return polynomial(celsius - 100, {1543.09, -0.96, -0.0118});
  return polynomial(celsius, {1402.38742, 5.03821344, -5.80539349e-2, 3.32000870e-4, -1.44537900e-6,
                              2.99402365e-9});
}

/// Wagner and Pruss (1993).
double water_vapour_pressure(double temperature) {
  constexpr double kCriticalTemperature = 647.096;
  const double t = 1 - temperature / kCriticalTemperature;
  const double series = -7.85951783 * t + 1.84408259 * std::pow(t, 1.5) -
                        11.7866497 * std::pow(t, 3) + 22.6807411 * std::pow(t, 3.5) -
                        15.9618719 * std::pow(t, 4) + 1.80122502 * std::pow(t, 7.5);
  return 22.064e6 * std::exp(kCriticalTemperature / temperature * series);
}

}  // namespace

Fluid water(double temperature) {
  const double celsius = temperature - kZeroCelsius;
  const double density = water_density(celsius);
  const double sound_speed = water_sound_speed(celsius);
  return {.density = density,
          .kinematic_viscosity = water_dynamic_viscosity(celsius) / density,
          .bulk_modulus = density * sound_speed * sound_speed,
          .vapour_pressure = water_vapour_pressure(temperature)};
}

double Gas::normal_density() const { return kStandardPressure / (gas_constant * kZeroCelsius); }

double barometric_ratio(double height, double pressure_per_density, double gravity) {
  return std::exp(-gravity * height / pressure_per_density);
}

double Medium::absolute_pressure(double head, double elevation) const {
  return atmospheric_pressure * std::sqrt(std::max(1 + head / scale_height(), 0.0)) *
         barometric_ratio(elevation, fluid.gas->pressure_per_density(), gravity);
}

double Medium::ambient_pressure(double elevation) const {
  return atmospheric_pressure *
         barometric_ratio(elevation, kAirConstant * air_temperature, gravity);
}

double Medium::head(double pressure, double elevation) const {
  if (!fluid.gas) return elevation + pressure / specific_weight();
  const double ratio = (pressure + ambient_pressure(elevation)) / absolute_pressure(0, elevation);
  return scale_height() * (ratio * ratio - 1);
}

}  // namespace pipewave
