#include "io/units/quantity.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "io/text/text.h"
#include "io/units/opening.h"
#include "io/units/unit_names.h"

namespace pipewave::io {
namespace {

using Rule = Measure::Rule;

bool wrong_datum(const Unit& unit, const Measure& measure) {
  return unit.datum ==
         (measure.rule == Rule::absolute_pressure ? Unit::Datum::gauge : Unit::Datum::absolute);
}

/// A height of water as a head. In water it is that height, whatever the temperature.
Unit water_as_head(const Unit& unit, double specific_weight) {
  const double metres = unit.factor / (unit.dimension == kPressure.dimension ? kWaterWeight : 1);
  const bool water = std::abs(specific_weight / kWaterWeight - 1) < 0.01;
  return {metres * (water ? 1 : kWaterWeight / specific_weight), kLength.dimension};
}

/// The common forms `12.5` and `12.5 mm`, which need none of the care of parse_number().
std::optional<Number> plain_number(std::string_view text, DecimalMark mark) {
  if (text.empty() || !is_digit(text.front()) || mark == DecimalMark::comma) return std::nullopt;
  Number number;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number.value);
  number.digits = text.substr(0, end - text.data());
  number.rest = text.substr(number.digits.size());
  const auto is_letter = [](char c) { return lower(c) >= 'a' && lower(c) <= 'z'; };
  const bool plain =
      number.rest.empty() || (take(number.rest, " ") && !number.rest.empty() &&
                              is_letter(number.rest.front()) && is_letter(number.rest.back()));
  return plain && error == std::errc() ? std::optional(number) : std::nullopt;
}

std::string number_problem(std::string_view text, const Number& number, const Measure& measure) {
  std::string whole(number.digits);
  std::string decimal = whole;
  std::erase_if(whole, [](char c) { return c == ',' || c == '.'; });
  switch (number.fault) {
    case Number::Fault::ambiguous_comma:
      std::ranges::replace(decimal, ',', '.');
      return fmt::format(
          "is ambiguous: the comma in {} may group thousands or mark decimals; write {} or {}",
          in_quotes(number.digits), printable(whole), printable(decimal));
    case Number::Fault::ambiguous_point:
      std::ranges::replace(decimal, '.', ',');
      return fmt::format(
          "is ambiguous: among decimal commas, the point in {} may group thousands; write {} or {}",
          in_quotes(number.digits), printable(whole), printable(decimal));
    case Number::Fault::out_of_range:
      return fmt::format("is {}, which is beyond the range of numbers", in_quotes(text));
    default:
      return fmt::format("must be {}, not {}", measure.name, in_quotes(text));
  }
}

/// A length in the forms that only lengths take: a chainage, or inches with a fraction.
std::optional<Amount> parse_special_length(std::string_view text, const Measure& measure,
                                           const Notation& notation) {
  if (measure.dimension != kLength.dimension) return std::nullopt;
  if (const std::optional<Number> number = parse_fraction(text)) {
    const Unit* inch = unit_spelled("in");
    const std::optional<Unit> unit =
        number->rest.empty() ? notation.bare_unit : parse_unit(number->rest);
    if (unit && unit->factor == inch->factor && unit->dimension == inch->dimension)
      return Amount{.value = number->value * inch->factor};
    return Amount{.problem = "has a fraction, which is read only in inches, as in \"7 7/8 in\""};
  }
  const std::optional<Chainage> chainage = parse_chainage(text);
  if (!chainage) return std::nullopt;
  const std::optional<Unit> unit =
      chainage->rest.empty() ? notation.bare_unit : fit_unit(chainage->rest, kLength, notation);
  if (!unit && !chainage->rest.empty())
    return Amount{.problem = unit_problem(chainage->rest, kLength)};
  // Kilometres and metres; or else hundreds, which are of feet in one country and metres in
  // another.
  if (!chainage->in_hundreds && (!unit || unit->factor == 1e3))
    return Amount{.value = chainage->value};
  if (unit && unit->factor <= 1) return Amount{.value = chainage->value * unit->factor};
  return Amount{
      .problem = fmt::format("is the station {}, which needs its unit: ft or m", in_quotes(text))};
}

/// Nobody measures a pipe's flow in millilitres a day, but many write megalitres so.
bool is_millilitres_a_day(const Unit& unit) {
  return unit.dimension == kFlow.dimension && std::abs(unit.factor * 86400e6 - 1) < 1e-9;
}

}  // namespace

constexpr Measure kOpeningShare{"a fraction", "", "no unit, or %; or deg, of 90 when open"};

std::optional<Unit> fit_unit(std::string_view text, const Measure& measure,
                             const Notation& notation) {
  const double specific_weight = notation.specific_weight;
  std::optional<Unit> unit = parse_unit(text);
  if (!unit || wrong_datum(*unit, measure)) return std::nullopt;
  const bool head = measure.rule == Rule::head_difference;
  if (unit->water_column) {
    const bool height = unit->dimension == kLength.dimension;
    if ((&measure == &kHeadLevel || (head && height)) && specific_weight > 0)
      return water_as_head(*unit, specific_weight);
    if (height) unit = Unit{unit->factor * kWaterWeight, kPressure.dimension};
  }
  if (unit->dimension == kMassByArea)
    unit = Unit{unit->factor * kWaterWeight / 1e3, kPressure.dimension};
  if (unit->dimension == measure.dimension)
    return measure.rule == Rule::difference ? Unit{unit->factor, unit->dimension} : unit;
  if (measure.dimension == kMassFlow.dimension && unit->dimension == kNormalFlow.dimension &&
      notation.normal_density > 0) {
    return Unit{unit->factor * notation.normal_density, measure.dimension};
  }
  const bool pressure =
      measure.rule == Rule::gauge_pressure || measure.rule == Rule::absolute_pressure;
  if (pressure && unit->dimension == kLength.dimension && specific_weight > 0) {
    return Unit{unit->factor * specific_weight, measure.dimension};
  }
  if (head && unit->dimension == kPressure.dimension && specific_weight > 0) {
    return Unit{unit->factor / specific_weight, measure.dimension};
  }
  if (&measure == &kOpeningShare && unit->dimension == kAngle.dimension)
    return Unit{unit->factor / (std::numbers::pi / 2)};
  // A rate such as 1/min counts revolutions.
  if (measure.dimension == kRotationalSpeed.dimension && unit->dimension == Dimension{.time = -1}) {
    return Unit{unit->factor * 2 * std::numbers::pi, measure.dimension};
  }
  return std::nullopt;
}

std::string unit_problem(std::string_view text, const Measure& measure) {
  const std::optional<Unit> unit = parse_unit(text);
  if (!unit && needs_letter_case(text.substr(0, text.find_first_of(" */.")))) {
    return fmt::format(
        "has the unit {}, whose letter case matters: m is milli and M is mega, "
        "as in mPa and MPa",
        in_quotes(text));
  }
  if (!unit) {
    return fmt::format("has the unknown unit {}; {} takes {}", in_quotes(text), measure.name,
                       measure.units);
  }
  if (unit->dimension == measure.dimension) {
    const bool gauge = unit->datum == Unit::Datum::gauge;
    return fmt::format("is {}, but {} is {}; convert it", gauge ? "absolute" : "not absolute",
                       in_quotes(text), gauge ? "a gauge pressure" : "an absolute pressure");
  }
  if (unit->dimension == kLength.dimension && measure.dimension == kPressure.dimension) {
    return fmt::format("must be {0}, and {1} is a length; for a column of water, write {2}H2O",
                       measure.name, in_quotes(text), printable(text));
  }
  const std::string_view found = name_of(unit->dimension);
  return fmt::format("must be {}, but {} measures {}; use {}", measure.name, in_quotes(text),
                     found.empty() ? "something else" : found, measure.units);
}

Amount parse_quantity(std::string_view text, const Measure& measure, const Notation& notation) {
  const std::optional<Number> plain = plain_number(text, notation.mark);
  if (!plain) {
    if (std::optional<Amount> length = parse_special_length(text, measure, notation))
      return *length;
  }
  Number number = plain ? *plain : parse_number(text, notation.mark);
  // The rest of "1 20 m" is no unit.
  const bool more_digits = !number.rest.empty() && !number.rest.starts_with("1/") &&
                           (is_digit(number.rest.front()) || number.rest == "-");
  if (number.fault == Number::Fault::none && more_digits) number.fault = Number::Fault::malformed;
  if (number.fault != Number::Fault::none)
    return {.problem = number_problem(text, number, measure)};

  const std::optional<Unit> unit =
      number.rest.empty() ? notation.bare_unit : fit_unit(number.rest, measure, notation);
  if (unit) {
    const double value = number.value * unit->factor + unit->offset;
    if (is_millilitres_a_day(*unit))
      return {.value = value, .doubt = "is read in millilitres a day; for megalitres, write ML/d"};
    if (std::isfinite(value)) return {.value = value};
    number.fault = Number::Fault::out_of_range;
    return {.problem = number_problem(text, number, measure)};
  }
  if (!number.rest.empty()) return {.problem = unit_problem(number.rest, measure)};
  if (measure.rule == Rule::needs_unit) {
    return {.problem = fmt::format("needs its unit: {}", measure.units)};
  }
  return {.value = number.value, .bare = true};
}

}  // namespace pipewave::io
