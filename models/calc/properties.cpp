#include <fmt/format.h>

#include "models/calc/chapters.h"
#include "models/fluid/substances.h"

namespace pipewave::calc {
namespace {

Calculation fluid_calculation() {
  return {
      "fluid",
      "Properties of a named liquid or gas",
      "the tables of a case's fluid",
      "name=industrial_30 temperature=50degC",
      {choice("name", substance_names, "the fluid").usually(0),
       input("temperature", temperature, "of the fluid").usually(kRoomTemperature),
       input("absolute_pressure", absolute_pressure, "of a gas").usually(kStandardPressure),
       result("density", density, "mass of a unit of volume"),
       result("kinematic_viscosity", kinematic_viscosity, "nu"),
       result("dynamic_viscosity", dynamic_viscosity, "rho nu"),
       result("bulk_modulus", stress, "adiabatic"),
       result("sound_speed", velocity, "in the open fluid"),
       result("vapour_pressure", absolute_pressure, "of a liquid"),
       result("gas_constant", gas_constant, "of a gas"), result("heat_ratio", number, "of a gas"),
       result("normal_density", density, "of a gas at 0 degC and 101325 Pa")},
      [](Sheet& v) {
        const std::size_t name = v.pick("name");
        const double kelvin = v["temperature"];
        const auto [least, first, last, most] = temperatures_of(name);
        Sheet::require(kelvin >= least && kelvin <= most,
                       "temperature lies far outside the data of this fluid");
        v.expect(
            kelvin >= first && kelvin <= last,
            fmt::format("temperature lies outside the data, which runs from {:.0f} to {:.0f} degC",
                        first - kZeroCelsius, last - kZeroCelsius));
        Fluid fluid = substance(name, kelvin);
        if (fluid.gas) {
          fluid = substance(name, kelvin, v["absolute_pressure"]);
          v.expect(v["absolute_pressure"] <= fluid.gas->ideal_up_to,
                   "absolute_pressure takes this gas over 3 % from ideal");
          v.set("gas_constant", fluid.gas->gas_constant);
          v.set("heat_ratio", fluid.gas->heat_ratio);
          v.set("normal_density", fluid.gas->normal_density());
        } else {
          v.set("vapour_pressure", fluid.vapour_pressure);
        }
        v.set("dynamic_viscosity", v.set("density", fluid.density) *
                                       v.set("kinematic_viscosity", fluid.kinematic_viscosity));
        v.set("sound_speed", std::sqrt(v.set("bulk_modulus", fluid.bulk_modulus) / fluid.density));
      }};
}

Calculation thermal_expansion_calculation() {
  return {
      "thermal_expansion",
      "The growth of a heated liquid",
      "dV = beta V dT",
      "volume=800L expansion_coefficient=4.6e-4 temperature_rise=60K",
      {input("volume", volume, "at first"), input("expansion_coefficient", expansivity, "beta"),
       input("temperature_rise", temperature_rise, "negative for cooling").any_sign(),
       result("volume_change", volume, "dV")},
      [](Sheet& v) {
        const double share = v["expansion_coefficient"] * v["temperature_rise"];
        v.expect(
            std::abs(share) < 0.2,
            "temperature_rise changes the volume by over a fifth, which is beyond a straight law");
        v.set("volume_change", share * v["volume"]);
      }};
}

Calculation compression_calculation() {
  return {
      "compression",
      "The shrinking of a compressed liquid",
      "dV = -V dp/K",
      "volume=40m3 pressure_rise=15bar",
      {input("volume", volume, "at first"),
       input("bulk_modulus", stress, "K").usually(water().bulk_modulus),
       input("pressure_rise", stress, "dp").any_sign(), result("volume_change", volume, "dV")},
      [](Sheet& v) {
        const double share = v["pressure_rise"] / v["bulk_modulus"];
        v.expect(
            std::abs(share) < 0.1,
            "pressure_rise is over a tenth of the bulk modulus, which is beyond a straight law");
        v.set("volume_change", -share * v["volume"]);
      }};
}

Calculation engler_calculation() {
  return {"engler",
          "Viscosity from degrees Engler",
          "nu = (0.0731 E - 0.0631/E) 1e-4 m2/s (Ubbelohde)",
          "degrees=8.5",
          {input("degrees", number, "efflux time over that of water").within(1),
           result("kinematic_viscosity", kinematic_viscosity, "nu")},
          [](Sheet& v) {
            v.set("kinematic_viscosity", 1e-4 * (0.0731 * v["degrees"] - 0.0631 / v["degrees"]));
          }};
}

Calculation shear_calculation() {
  return {"shear",
          "Viscous drag across a thin film",
          "tau = mu u/y; F = tau A",
          "dynamic_viscosity=90cP velocity=0.6m/s gap=0.3mm area=0.2m2",
          {input("dynamic_viscosity", dynamic_viscosity, "mu"),
           input("velocity", velocity, "of the moving face"),
           input("gap", length, "between the faces"), input("area", area, "of the face").optional(),
           result("stress", stress, "tau"), result("force", force, "F")},
          [](Sheet& v) {
            const double shear = v.set("stress", v["dynamic_viscosity"] * v["velocity"] / v["gap"]);
            if (v.has("area")) v.set("force", shear * v["area"]);
          }};
}

Calculation capillary_calculation() {
  return {
      "capillary",
      "Rise in a narrow tube, and pressure in a drop",
      "h = 4 sigma cos(theta)/(rho g d); p = 4 sigma/d",
      "diameter=0.6mm",
      {input("diameter", length, "of the tube or the drop"),
       input("surface_tension", tension, "sigma").usually(0.0728),
       input("contact_angle", angle, "theta; about 140 deg for mercury").within(0, kPi).usually(0),
       liquid_density(), result("rise", length, "h"),
       result("drop_pressure", stress, "inside a drop")},
      [](Sheet& v) {
        const double excess = v.set("drop_pressure", 4 * v["surface_tension"] / v["diameter"]);
        v.set("rise", excess * std::cos(v["contact_angle"]) / (v["density"] * kG));
        v.expect(excess / (v["density"] * kG) > v["diameter"],
                 "diameter is too wide for a round meniscus");
      }};
}

Calculation dissolved_gas_calculation() {
  return {
      "dissolved_gas",
      "Gas that a liquid holds (Henry)",
      "V_gas = k V p/p_atm, at atmospheric pressure",
      "volume=2m3 absolute_pressure=4bar",
      {input("volume", volume, "of the liquid"),
       input("absolute_pressure", absolute_pressure, "of the gas above it"),
       input("solubility", fraction, "k; 0.016 for air in water, about 0.1 in oil").usually(0.016),
       result("gas_volume", volume, "V_gas")},
      [](Sheet& v) {
        v.set("gas_volume",
              v["solubility"] * v["volume"] * v["absolute_pressure"] / kStandardPressure);
      }};
}

}  // namespace

Chapter properties() {
  return {"Fluids",
          {fluid_calculation(), thermal_expansion_calculation(), compression_calculation(),
           engler_calculation(), shear_calculation(), capillary_calculation(),
           dissolved_gas_calculation()}};
}

}  // namespace pipewave::calc
