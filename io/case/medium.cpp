#include "io/case/sections.h"
#include "io/input/arena.h"
#include "models/epanet.h"
#include "models/fluid.h"

namespace pipewave::io {
namespace {

constexpr std::array<std::string_view, 1> kFluidNames{"water"};

constexpr std::array<std::string_view, 2> kConventionNames{"pipewave", "epanet"};

constexpr Key kName{.name = "name",
                    .about = "The fluid that supplies what is not given",
                    .keywords = words<kFluidNames>};
// The margin lets 32 degF and 302 degF through, whatever their rounding.
constexpr Key kFluidTemperature{"temperature",
                                "Temperature of the named fluid",
                                &kTemperature,
                                {.low = kColdestWater - 1e-9,
                                 .high = kHottestWater + 1e-9,
                                 .wording = "from 0 to 150 degC for water"}};
constexpr Key kFluidDensity{"density", "Density", &kDensity, kPositive, {50, 2e4, "g/cm3"}};
constexpr Key kKinematic{"kinematic_viscosity",
                         "Kinematic viscosity",
                         &kKinematicViscosity,
                         kPositive,
                         {1e-8, 1, "cSt", 0.05}};
constexpr Key kDynamic{
    "dynamic_viscosity", "Dynamic viscosity", &kDynamicViscosity, kPositive, {1e-5, 1e3}};
constexpr Key kBulkModulus{
    "bulk_modulus", "Bulk modulus", &kModulus, kPositive, {1e6, 1e11, "GPa"}};
constexpr Key kVapourPressure{"vapour_pressure", "Absolute vapour pressure", &kAbsolutePressure,
                              kNotNegative};
constexpr std::array kFluidKeyList{&kName,        &kFluidTemperature, &kKinematic,   &kDynamic,
                                   &kBulkModulus, &kVapourPressure,   &kFluidDensity};
constexpr KeyTable kFluidKeys{"fluid", kFluidKeyList};

constexpr Key kGravity{"gravity", "Acceleration of gravity", &kAcceleration, kPositive, {9.7, 10}};
constexpr Key kAtmosphere{"atmospheric_pressure",
                          "Absolute pressure of the air",
                          &kAbsolutePressure,
                          kPositive,
                          {3e4, 2e5}};
constexpr std::array kEnvironmentKeyList{&kAtmosphere, &kGravity};
constexpr KeyTable kEnvironmentKeys{"environment", kEnvironmentKeyList};

void read_fluid(Fields fields) {
  Fluid& fluid = fields.context().model.medium.fluid;
  fields.keyword(kName);
  if (const std::optional<double> temperature = fields.quantity(kFluidTemperature)) {
    fluid = water(std::clamp(*temperature, kColdestWater, kHottestWater));
  }
  fluid.density = fields.quantity(kFluidDensity).value_or(fluid.density);
  const Key* viscosity = fields.choose({&kKinematic, &kDynamic});
  if (viscosity != nullptr) {
    fluid.kinematic_viscosity =
        fields.required(*viscosity) / (viscosity == &kDynamic ? fluid.density : 1);
  }
  fluid.bulk_modulus = fields.quantity(kBulkModulus).value_or(fluid.bulk_modulus);
  fluid.vapour_pressure = fields.quantity(kVapourPressure).value_or(fluid.vapour_pressure);
  if (fields.has(kFluidTemperature) && viscosity != nullptr && fields.has(kFluidDensity) &&
      fields.has(kBulkModulus) && fields.has(kVapourPressure)) {
    fields.warn(kFluidTemperature, "has no effect, because every property is given");
  }
}

}  // namespace

constexpr Key kFluid{.name = "fluid",
                     .about = "The fluid, by name or by its properties",
                     .keywords = words<kFluidNames>,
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
  if (medium.epanet) medium.gravity = epanet::kGravity;
  Fields environment = top.section(kEnvironment);
  medium.gravity = environment.quantity(kGravity).value_or(medium.gravity);
  if (const Value* fluid = top.value(kFluid); fluid != nullptr && fluid->is_text()) {
    Arena arena;
    const Value name = fluid->keyed(kName.name, fluid->offset);
    const Value spelled_out = arena.map({&name, 1}, fluid->place());
    read_fluid(Fields(top.context(), &spelled_out, kFluidKeys, {kFluid.name}));
  } else {
    read_fluid(top.section(kFluid));
  }
  medium.atmospheric_pressure =
      environment.quantity(kAtmosphere).value_or(medium.atmospheric_pressure);
}

}  // namespace pipewave::io
