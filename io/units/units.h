// Units and their dimensions.
#pragma once

#include <optional>
#include <string_view>

namespace pipewave::io {

/// Powers of the base quantities.
struct Dimension {
  int length = 0;
  int mass = 0;
  int time = 0;
  int temperature = 0;
  int angle = 0;
  int normal_volume = 0;  // of a gas at 0 °C and 101325 Pa

  bool operator==(const Dimension&) const = default;
};

/// A value in this unit is value·factor + offset in SI.
struct Unit {
  enum class Datum { unstated, gauge, absolute };

  double factor = 1;
  Dimension dimension;
  double offset = 0;
  Datum datum = Datum::unstated;  // of a pressure such as psig
  bool customary = false;         // whether any part of it is a US or imperial unit
  bool water_column = false;      // a height of water, whether it is kept as that or as a pressure
};

/// A kind of quantity that a key asks for.
struct Measure {
  enum class Rule {
    plain,
    needs_unit,
    gauge_pressure,     // a length is a column of the fluid
    absolute_pressure,  // likewise
    head_difference,    // a pressure is converted
    difference,         // of temperatures: no offset
  };

  std::string_view name;   // with its article
  std::string_view si;     // the unit of a bare number
  std::string_view units;  // for a message to suggest
  Dimension dimension;
  Rule rule = Rule::plain;
};

inline constexpr Measure kNumber{"a plain number", "", "no unit"};
inline constexpr Measure kFraction{"a fraction", "", "no unit, or %"};
inline constexpr Measure kLength{"a length", "m", "m, mm, km, in or ft", {1}};
inline constexpr Measure kHeadDifference{
    "a head", "m", "m, ft, bar or psi", {1}, Measure::Rule::head_difference};
inline constexpr Measure kArea{"an area", "m2", "m2, cm2, mm2 or in2", {2}};
/// A head above the datum, which only a liquid has.
inline constexpr Measure kHeadLevel = kLength;
inline constexpr Measure kVolume{"a volume", "m3", "m3, L, gal or ft3", {3}};
inline constexpr Measure kTime{"a time", "s", "s, ms, min or h", {0, 0, 1}};
inline constexpr Measure kVelocity{"a velocity", "m/s", "m/s, km/s or ft/s", {1, 0, -1}};
inline constexpr Measure kAcceleration{"an acceleration", "m/s2", "m/s2 or ft/s2", {1, 0, -2}};
inline constexpr Measure kFlow{"a flow", "m3/s", "m3/s, L/s, m3/h or gpm", {3, 0, -1}};
/// What kFlow stands for in a gas, and a flow that is a volume even there.
inline constexpr Measure kGasFlow{"a flow of gas", "kg/s", "kg/s, kg/h or Nm3/h", {0, 1, -1}};
inline constexpr Measure kVolumeFlow = kFlow;
inline constexpr Measure kMass{"a mass", "kg", "kg, t or lb", {0, 1}};
inline constexpr Measure kMassFlow{"a mass flow", "kg/s", "kg/s, t/h or lb/s", {0, 1, -1}};
inline constexpr Measure kNormalFlow{
    "a normal gas flow", "Nm3/s", "Nm3/h", {.time = -1, .normal_volume = 1}};
inline constexpr Measure kDensity{"a density", "kg/m3", "kg/m3, g/cm3 or lb/ft3", {-3, 1}};
inline constexpr Measure kPressure{
    "a pressure", "Pa", "Pa, kPa, bar, psi or m", {-1, 1, -2}, Measure::Rule::gauge_pressure};
inline constexpr Measure kAbsolutePressure{"an absolute pressure",
                                           "Pa",
                                           "Pa, kPa, bar, psi or m",
                                           {-1, 1, -2},
                                           Measure::Rule::absolute_pressure};
inline constexpr Measure kModulus{"a modulus", "Pa", "Pa, MPa, GPa or psi", {-1, 1, -2}};
inline constexpr Measure kCompliance{"a compliance", "1/Pa", "1/Pa or 1/GPa", {1, -1, 2}};
inline constexpr Measure kKinematicViscosity{
    "a kinematic viscosity", "m2/s", "m2/s or cSt", {2, 0, -1}};
inline constexpr Measure kDynamicViscosity{
    "a dynamic viscosity", "Pa*s", "Pa*s, mPa*s or cP", {-1, 1, -1}};
inline constexpr Measure kTemperature{
    "a temperature", "K", "degC, degF or K", {.temperature = 1}, Measure::Rule::needs_unit};
inline constexpr Measure kAngle{"an angle", "rad", "deg or rad", {.angle = 1}};
inline constexpr Measure kRotationalSpeed{"a rotational speed",
                                          "rad/s",
                                          "rpm or rad/s",
                                          {.time = -1, .angle = 1},
                                          Measure::Rule::needs_unit};
inline constexpr Measure kInertia{"a moment of inertia", "kg*m2", "kg*m2 or lb*ft2", {2, 1}};
inline constexpr Measure kForce{"a force", "N", "N, kN, kgf or lbf", {1, 1, -2}};
inline constexpr Measure kTorque{"a torque", "N*m", "N*m or lbf*ft", {2, 1, -2}};
inline constexpr Measure kPower{"a power", "W", "W, kW or hp", {2, 1, -3}};
inline constexpr Measure kSpecificResistance{"a specific resistance", "s2/m6", "s2/m6", {-6, 0, 2}};
inline constexpr Measure kLeakage{
    "a flow for each unit of pressure", "m3/s/Pa", "m3/s/Pa or L/min/bar", {4, -1, 1}};
inline constexpr Measure kGasConstant{"a gas constant", "J/kg/K", "J/kg/K", {2, 0, -2, -1}};
inline constexpr Measure kTemperatureRise{"a difference of temperature",
                                          "K",
                                          "K, degC or degF",
                                          {.temperature = 1},
                                          Measure::Rule::difference};
inline constexpr Measure kExpansivity{
    "an expansion coefficient", "1/K", "1/K", {.temperature = -1}};
inline constexpr Measure kTension{
    "a surface tension or a stiffness", "N/m", "N/m, mN/m or N/mm", {0, 1, -2}};
inline constexpr Measure kSpecificWork{
    "a work for each unit of mass", "J/kg", "J/kg or kJ/kg", {2, 0, -2}};

/// As in kg/cm2, which engineers write for a pressure.
inline constexpr Dimension kMassByArea{-2, 1};
/// Of the water in a unit such as mH2O, in Pa/m.
inline constexpr double kWaterWeight = 9806.65;

/// A unit as people spell it: `m3/h`, `kg·m²`, `л/с`, `cubic feet per second`. The datum and the
/// offset of a part are lost in a compound.
[[nodiscard]] std::optional<Unit> parse_unit(std::string_view text);

/// The name of a dimension with its article, or empty if no measure has it.
[[nodiscard]] std::string_view name_of(const Dimension& dimension);

}  // namespace pipewave::io
