#include "models/fluid/substances.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "models/math/curve.h"

namespace pipewave {
namespace {

/// Values at 20, 40, 60 and 80 °C; 0 where there is none.
using ByTemperature = std::array<double, 4>;

struct Liquid {
  std::string_view name;
  double density;
  double celsius;    // of that density
  double expansion;  // 1/K
  double bulk_modulus;
  ByTemperature centistokes;
  ByTemperature vapour_kilopascals;
};

constexpr double kOilExpansion = 7e-4;
constexpr double kOilModulus = 1 / 7e-10;
constexpr ByTemperature kLightOilVapour{0, 0, 0.14, 0.30};
constexpr ByTemperature kHeavyOilVapour{0, 0, 0.024, 0.06};

constexpr auto kLiquids = std::to_array<Liquid>({
    {"sea_water", 1025, 20, 3.3e-4, 2.37e9, {1.05, 0.70, 0.51}, {2.30, 7.25, 19.6}},
    {"light_crude", 884, 20, 8e-4, 1.5e9, {25, 15}, {7.8, 13.7}},
    {"heavy_crude", 924, 20, kOilExpansion, 1.7e9, {140, 60}, {7.8, 13.7}},
    {"petrol", 745, 20, 1.2e-3, 1.0e9, {0.73, 0.59, 0.49}, {16.3, 33.2, 55.8, 103}},
    {"kerosene", 808, 20, 9.5e-4, 1.35e9, {2.5, 1.8, 1.2, 1.0}, {3.94, 5.75, 7.47, 12.1}},
    {"diesel", 846, 20, 8.5e-4, 1.5e9, {4.5, 2.9, 2.0}, {0.15, 0.4}},
    {"ethanol", 789.3, 20, 1.1e-3, 1.07e9, {1.52, 1.08, 0.79}, {5.9, 17.9, 46.9}},
    {"glycerine", 1245, 20, 5e-4, 4.4e9, {970, 330, 88, 25}, {0.001, 0.004}},
    {"mercury",
     13546,
     20,
     1.81e-4,
     28.5e9,
     {0.115, 0.108, 0.102, 0.097},
     {1.7e-4, 8.6e-4, 3.5e-3, 1.2e-2}},
    {"transformer_oil", 884, 20, kOilExpansion, kOilModulus, {28, 13, 7.8, 4.8}, kLightOilVapour},
    {"amg_10", 850, 50, kOilExpansion, kOilModulus, {17, 11, 8.5, 6.5}, {0, 0, 0.4, 0.8}},
    {"spindle_oil", 892, 50, kOilExpansion, kOilModulus, {48, 19, 9.8, 5.9}, kLightOilVapour},
    {"industrial_12", 883, 50, kOilExpansion, kOilModulus, {48, 19, 9.8, 5.9}, kLightOilVapour},
    {"industrial_20", 891, 50, kOilExpansion, kOilModulus, {85, 33, 14, 8}, kLightOilVapour},
    {"industrial_30", 901, 50, kOilExpansion, kOilModulus, {180, 56, 21, 11}, kLightOilVapour},
    {"industrial_50", 910, 50, kOilExpansion, kOilModulus, {530, 110, 38, 16}, kHeavyOilVapour},
    {"turbine_oil", 900, 50, kOilExpansion, kOilModulus, {97, 38, 16, 8.8}, kLightOilVapour},
});

struct NamedGas {
  std::string_view name;
  double gas_constant;
  double heat_ratio;
  double viscosity;   // Pa·s at 20 °C
  double sutherland;  // K
  double ideal_up_to;
};

constexpr auto kGases = std::to_array<NamedGas>({
    {"air", kAirConstant, 1.4, 18.13e-6, 110.4, 100e5},
    {"natural_gas", 480, 1.3, 11.0e-6, 170, 13e5},
    {"methane", 518.3, 1.31, 11.0e-6, 164, 16e5},
    {"propane", 188.6, 1.13, 8.0e-6, 278, 2e5},
    {"hydrogen", 4124, 1.41, 8.8e-6, 72, 50e5},
    {"nitrogen", 296.8, 1.4, 17.6e-6, 107, 100e5},
    {"oxygen", 259.8, 1.4, 20.3e-6, 127, 45e5},
    {"carbon_monoxide", 296.8, 1.4, 17.4e-6, 118, 80e5},
    {"carbon_dioxide", 188.9, 1.29, 14.7e-6, 240, 6e5},
});

constexpr std::size_t kFirstGas = 1 + kLiquids.size();

constexpr double temperature_of(std::size_t column) {
  return kRoomTemperature + 20 * static_cast<double>(column);
}

/// The logarithm of viscosity and of vapour pressure is nearly straight in 1/T.
double at_temperature(const ByTemperature& values, double temperature) {
  std::vector<Curve::Knot> knots;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] > 0) knots.push_back({-1 / temperature_of(i), std::log(values[i])});
  }
  return std::exp(Curve(std::move(knots)).extended(-1 / temperature).value);
}

}  // namespace

std::span<const std::string_view> substance_names() {
  static constexpr auto kNames = [] {
    std::array<std::string_view, kFirstGas + kGases.size()> names{"water"};
    std::ranges::transform(kLiquids, names.begin() + 1, &Liquid::name);
    std::ranges::transform(kGases, names.begin() + kFirstGas, &NamedGas::name);
    return names;
  }();
  return kNames;
}

Temperatures temperatures_of(std::size_t substance) {
  if (substance == 0) return {kColdestWater, kColdestWater, kHottestWater, kHottestWater};
  if (substance >= kFirstGas)
    return {kZeroCelsius - 100, kZeroCelsius - 40, kZeroCelsius + 300, kZeroCelsius + 1200};
  const ByTemperature& known = kLiquids.at(substance - 1).centistokes;
  const double last = temperature_of(known.size() - std::ranges::count(known, 0) - 1);
  return {kZeroCelsius, kRoomTemperature, last, last + 30};
}

Fluid substance(std::size_t index, double temperature, double pressure) {
  if (index == 0) return water(std::clamp(temperature, kColdestWater, kHottestWater));
  if (index < kFirstGas) {
    const Liquid& liquid = kLiquids.at(index - 1);
    return {.density = liquid.density /
                       (1 + liquid.expansion * (temperature - kZeroCelsius - liquid.celsius)),
            .kinematic_viscosity = 1e-6 * at_temperature(liquid.centistokes, temperature),
            .bulk_modulus = liquid.bulk_modulus,
            .vapour_pressure = 1e3 * at_temperature(liquid.vapour_kilopascals, temperature)};
  }
  const NamedGas& named = kGases.at(index - kFirstGas);
  const Gas gas{.gas_constant = named.gas_constant,
                .heat_ratio = named.heat_ratio,
                .temperature = temperature,
                .ideal_up_to = named.ideal_up_to};
  const double density = pressure / gas.pressure_per_density();
  const double viscosity = named.viscosity * std::pow(temperature / kRoomTemperature, 1.5) *
                           (kRoomTemperature + named.sutherland) / (temperature + named.sutherland);
  return {.density = density,
          .kinematic_viscosity = viscosity / density,
          .bulk_modulus = named.heat_ratio * pressure,
          .gas = gas};
}

}  // namespace pipewave
