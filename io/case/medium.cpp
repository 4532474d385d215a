#include <fmt/format.h>

#include <cmath>
#include "io/case/sections.h"
#include "io/input/arena.h"
#include "models/fluid/epanet_constants.h"
#include "models/fluid/substances.h"

namespace pipewave::io {
namespace {

constexpr std::array<std::string_view, 2> kConventionNames{"pipewave", "epanet"};

constexpr Key kName{.name = "name",
                    .about = "The fluid that supplies what is not given",
                    .keywords = substance_names};
constexpr Key kFluidTemperature{"temperature", "Temperature of the fluid", &kTemperature,
                                kPositive};
constexpr Key kFluidDensity{"density", "Density", &kDensity, kPositive, {50, 2e4, "g/cm3"}};
constexpr Key kSpecificGravity{
    "specific_gravity", "Density over that of water at 60 degF", &kNumber, kPositive, {0.05, 20}};
constexpr Key kApiGravity{
    "api_gravity", "In degrees: 141.5/specific_gravity - 131.5", &kNumber, {-100, 400}};
constexpr double kReferenceDensity = 999.0;
constexpr Key kKinematic{"kinematic_viscosity",
                         "Kinematic viscosity",
                         &kKinematicViscosity,
                         kPositive,
                         {1e-8, 1, "cSt", 0.05}};
constexpr Key kDynamic{
    "dynamic_viscosity", "Dynamic viscosity", &kDynamicViscosity, kPositive, {5e-6, 1e3}};
constexpr Key kBulkModulus{
    "bulk_modulus", "Bulk modulus", &kModulus, kPositive, {1e6, 1e11, "GPa"}};
constexpr Key kVapourPressure{"vapour_pressure", "Absolute vapour pressure", &kAbsolutePressure,
                              kNotNegative};
constexpr Key kOwnGasConstant{"gas_constant", "R of a gas", &kGasConstant, kPositive, {50, 4200}};
constexpr Key kHeatRatio{"heat_ratio", "cp/cv of a gas", &kNumber, {1.01, 1.7}};
constexpr Key kCompressibility{
    "compressibility", "Z of a gas, at the working pressure", &kNumber, {0.2, 2}};
constexpr std::array kFluidKeyList{
    &kName,           &kFluidTemperature, &kKinematic, &kDynamic,         &kBulkModulus,
    &kVapourPressure, &kOwnGasConstant,   &kHeatRatio, &kCompressibility, &kSpecificGravity,
    &kApiGravity,     &kFluidDensity};
constexpr KeyTable kFluidKeys{"fluid", kFluidKeyList};

constexpr Key kGravity{"gravity", "Acceleration of gravity", &kAcceleration, kPositive, {9.7, 10}};
constexpr Key kAtmosphere{"atmospheric_pressure",
                          "Absolute pressure of the air",
                          &kAbsolutePressure,
                          kPositive,
                          {3e4, 2e5}};
constexpr Key kAirTemperature{"air_temperature",
                              "Of the still air around a gas line",
                              &kTemperature,
                              {173, 373, false, "from -100 to 100 degC"}};
constexpr std::array kEnvironmentKeyList{&kAirTemperature, &kAtmosphere, &kGravity};
constexpr KeyTable kEnvironmentKeys{"environment", kEnvironmentKeyList};

double read_temperature(Fields& fields, std::size_t name) {
  const double temperature = fields.quantity_or(kFluidTemperature, kRoomTemperature);
  const auto [least, first, last, most] = temperatures_of(name);
  // The margin lets 32 degF and 302 degF through, whatever their rounding.
  const auto outside = [&](double low, double high) {
    return temperature < low - 1e-9 || temperature > high + 1e-9;
  };
  const auto range = [&](double low, double high) {
    return fmt::format("from {:.0f} to {:.0f} degC for {}", low - kZeroCelsius, high - kZeroCelsius,
                       substance_names()[name]);
  };
  if (outside(least, most)) {
    fields.error(kFluidTemperature, fmt::format("must be {}, not {}", range(least, most),
                                                described(*fields.peek(kFluidTemperature))));
    return kRoomTemperature;
  }
  if (outside(first, last) && !fields.has(kKinematic) && !fields.has(kDynamic)) {
    fields.warn(kFluidTemperature,
                fmt::format("lies outside the data, which runs {}; the viscosity is extrapolated",
                            range(first, last)));
  }
  return temperature;
}

/// It leaves the density and the viscosity as at the standard pressure.
void read_gas(Fields& fields, Fluid& fluid) {
  Gas& gas = *fluid.gas;
  if (!fields.has(kName)) {
    for (const Key* key : {&kHeatRatio, &kDynamic})
      fields.require(*key, "beside gas_constant, or the name of a gas");
  }
  const double viscosity = fields.quantity_or(kDynamic, fluid.kinematic_viscosity * fluid.density);
  gas.gas_constant = fields.quantity_or(kOwnGasConstant, gas.gas_constant);
  gas.heat_ratio = fields.quantity_or(kHeatRatio, gas.heat_ratio);
  gas.compressibility = fields.quantity_or(kCompressibility, 1);
  if (fields.has(kOwnGasConstant) || fields.has(kCompressibility)) gas.ideal_up_to.reset();
  fluid.density = kStandardPressure / gas.pressure_per_density();
  fluid.kinematic_viscosity = viscosity / fluid.density;
  for (const Key* key : {&kFluidDensity, &kSpecificGravity, &kApiGravity, &kKinematic,
                         &kBulkModulus, &kVapourPressure}) {
    fields.reject(*key, "on a gas, which takes gas_constant and dynamic_viscosity");
  }
}

void read_fluid(Fields fields) {
  Fluid& fluid = fields.context().model.medium.fluid;
  const std::size_t air = std::ranges::find(substance_names(), "air") - substance_names().begin();
  const std::size_t name = fields.keyword(kName).value_or(fields.has(kOwnGasConstant) ? air : 0);
  fluid = substance(name, read_temperature(fields, name));
  if (fluid.gas) return read_gas(fields, fluid);
  for (const Key* key : {&kOwnGasConstant, &kHeatRatio, &kCompressibility})
    fields.reject(*key, "on a liquid");
  const Fluid named = fluid;
  const Key* density = fields.choose({&kFluidDensity, &kSpecificGravity, &kApiGravity});
  if (density == &kSpecificGravity || density == &kApiGravity) {
    const double gravity = fields.required(*density);
    fluid.density =
        kReferenceDensity * (density == &kApiGravity ? 141.5 / (gravity + 131.5) : gravity);
  } else {
    fluid.density = fields.quantity_or(kFluidDensity, fluid.density);
  }
  const Key* viscosity = fields.choose({&kKinematic, &kDynamic});
  if (viscosity == nullptr) {
    fields.quantity_or(kKinematic, fluid.kinematic_viscosity);
  } else {
    fluid.kinematic_viscosity =
        fields.required(*viscosity) / (viscosity == &kDynamic ? fluid.density : 1);
  }
  fluid.bulk_modulus = fields.quantity_or(kBulkModulus, fluid.bulk_modulus);
  fields.context().lacks_bulk_modulus = !fields.has(kName) && !fields.has(kBulkModulus) &&
                                        (std::abs(fluid.density / named.density - 1) > 0.05 ||
                                         fluid.kinematic_viscosity > 3 * named.kinematic_viscosity);
  fluid.vapour_pressure = fields.quantity_or(kVapourPressure, fluid.vapour_pressure);
  if (fields.has(kFluidTemperature) && viscosity != nullptr && density != nullptr &&
      fields.has(kBulkModulus) && fields.has(kVapourPressure)) {
    fields.warn(kFluidTemperature, "has no effect, because every property is given");
  }
}

}  // namespace

constexpr Key kFluid{.name = "fluid",
                     .about = "The fluid, by name or by its properties",
                     .keywords = substance_names,
                     .section = &kFluidKeys};
constexpr Key kEnvironment{
    .name = "environment", .about = "Gravity and the atmosphere", .section = &kEnvironmentKeys};

constexpr Key kConventions{.name = "conventions",
                           .about = "Whose constants and rules apply",
                           .keywords = words<kConventionNames>};

void read_medium(Fields& top) {
  // A pressure may be given as a column of the fluid, so gravity and density come first.
  Medium& medium = top.context().model.medium;
  medium.epanet = top.keyword(kConventions) == 1;
  top.context().model.operation.epanet_rules = medium.epanet;
  if (medium.epanet) medium.gravity = epanet::kGravity;
  Fields environment = top.section(kEnvironment);
  medium.gravity = environment.quantity_or(kGravity, medium.gravity);
  if (const Value* fluid = top.value(kFluid); fluid != nullptr && fluid->is_text()) {
    Arena arena;
    const Value name = fluid->keyed(kName.name, fluid->offset);
    const Value spelled_out = arena.map({&name, 1}, fluid->place());
    read_fluid(Fields(top.context(), &spelled_out, kFluidKeys, {kFluid.name}));
  } else {
    read_fluid(top.section(kFluid));
  }
  medium.atmospheric_pressure = environment.quantity_or(kAtmosphere, medium.atmospheric_pressure);
  if (!top.in_gas()) return environment.reject(kAirTemperature, "on a liquid");
  medium.air_temperature = environment.quantity_or(kAirTemperature, medium.air_temperature);
  medium.fluid.density *= medium.atmospheric_pressure / kStandardPressure;
  medium.fluid.kinematic_viscosity /= medium.atmospheric_pressure / kStandardPressure;
  for (const Key* key : {&kConventions, &kPressureDriven, &kRules}) {
    if (top.has(*key) && (key != &kConventions || medium.epanet))
      top.error(*key, "is for water networks, and this case's fluid is a gas");
  }
}

}  // namespace pipewave::io
