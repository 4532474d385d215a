#include "io/calc/kinds.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string_view>

namespace pipewave::io {
namespace {

using calc::Kind;

constexpr Measure kStress{"a stress or a difference of pressure", "Pa", "Pa, kPa, bar, MPa or psi",
                          kPressure.dimension};

// In the order of calc::Kind.
constexpr std::array kMeasures{&kNumber,
                               &kFraction,
                               &kLength,
                               &kHeadDifference,
                               &kArea,
                               &kVolume,
                               &kTime,
                               &kVelocity,
                               &kAcceleration,
                               &kFlow,
                               &kMass,
                               &kMassFlow,
                               &kDensity,
                               &kPressure,
                               &kAbsolutePressure,
                               &kStress,
                               &kKinematicViscosity,
                               &kDynamicViscosity,
                               &kTemperature,
                               &kTemperatureRise,
                               &kExpansivity,
                               &kTension,
                               &kAngle,
                               &kRotationalSpeed,
                               &kForce,
                               &kTorque,
                               &kPower,
                               &kSpecificResistance,
                               &kGasConstant,
                               &kSpecificWork,
                               &kLeakage};
static_assert(kMeasures.size() == static_cast<std::size_t>(Kind::word));

struct Everyday {
  Kind kind;
  double from, to;  // the magnitudes that it suits
  std::string_view unit;
};

constexpr auto kEveryday = std::to_array<Everyday>({
    {Kind::length, 0, 1, "mm"},
    {Kind::area, 0, 0.1, "cm2"},
    {Kind::volume, 0, 1e-3, "cm3"},
    {Kind::volume, 0, 1, "L"},
    {Kind::time, 7200, HUGE_VAL, "h"},
    {Kind::time, 120, 7200, "min"},
    {Kind::flow, 0, 1e-3, "L/min"},
    {Kind::flow, 0, 1, "L/s"},
    {Kind::pressure, 1e4, HUGE_VAL, "bar"},
    {Kind::absolute_pressure, 1e4, HUGE_VAL, "bar"},
    {Kind::stress, 1e9, HUGE_VAL, "GPa"},
    {Kind::stress, 1e7, 1e9, "MPa"},
    {Kind::stress, 1e4, 1e7, "bar"},
    {Kind::kinematic_viscosity, 0, 1, "cSt"},
    {Kind::dynamic_viscosity, 0, 1, "cP"},
    {Kind::temperature, 0, HUGE_VAL, "degC"},
    {Kind::angle, 0, HUGE_VAL, "deg"},
    {Kind::speed, 0, HUGE_VAL, "rpm"},
    {Kind::force, 1e3, HUGE_VAL, "kN"},
    {Kind::power, 1e3, HUGE_VAL, "kW"},
});

std::string in_si(const calc::Term& term, double value) {
  if (term.words != nullptr) return std::string(term.words()[static_cast<std::size_t>(value)]);
  const std::string_view unit = measure_of(term.kind).si;
  return fmt::format("{:.6g}{}{}", value + 0.0, unit.empty() ? "" : " ", unit);
}

std::string in_everyday_unit(Kind kind, double value) {
  for (const Everyday& row : kEveryday) {
    if (row.kind != kind || value == 0 || std::abs(value) < row.from || std::abs(value) >= row.to)
      continue;
    const Unit unit = parse_unit(row.unit).value();
    return fmt::format("{:.5g} {}", (value - unit.offset) / unit.factor, row.unit);
  }
  return {};
}

}  // namespace

const Measure& measure_of(Kind kind) { return *kMeasures.at(static_cast<std::size_t>(kind)); }

std::string shown(const calc::Term& term, double value) {
  const std::string everyday = in_everyday_unit(term.kind, value);
  return in_si(term, value) + (everyday.empty() ? "" : " = " + everyday);
}

std::string as_typed(const calc::Term& term, double value) {
  const std::string everyday = in_everyday_unit(term.kind, value);
  return everyday.empty() ? in_si(term, value) : everyday;
}

}  // namespace pipewave::io
