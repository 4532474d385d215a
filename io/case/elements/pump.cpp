#include "models/device/machines/pump.h"

#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "io/case/fields/table.h"
#include "io/case/registry.h"
#include "models/device/machines/fan.h"
#include "models/fluid/epanet_constants.h"

namespace pipewave::io {
namespace {

constexpr Range kEfficiencyRange{0, 1, false, "from 0 to 1 (100 %)"};
constexpr std::array<std::string_view, 2> kJoins{"linear", "cubic"};

constexpr Key kDutyFlow{"flow", "Flow at the duty point", &kVolumeFlow, kPositive, kUsualFlow};
constexpr Key kDutyHead{
    "head", "Head at the duty point", &kHeadDifference, kPositive, {.high = 1e4}};
constexpr std::array kDutyKeyList{&kDutyHead, &kDutyFlow};
constexpr KeyTable kDutyKeys{"duty", kDutyKeyList};

constexpr Key kRowFlow{"flow", "Flow at rated speed", &kVolumeFlow, kNotNegative, kUsualFlow};
constexpr Key kRowHead{
    "head", "Head at rated speed", &kHeadDifference, kNotNegative, {.high = 1e4}};
constexpr Key kRowEfficiency{"efficiency", "Efficiency", &kFraction, kEfficiencyRange};
constexpr Key kRowNpsh{"npsh", "Net positive suction head", &kHeadDifference, kNotNegative};
constexpr Key kRowAngle{"x", "180 + atan2(v, alpha), in degrees", &kNumber, {0, 360}};
constexpr Key kRowWh{"WH", "Head over (alpha^2 + v^2)", &kNumber};
constexpr Key kRowWb{"WB", "Torque over (alpha^2 + v^2)", &kNumber};
constexpr Key kSpeed{
    "speed", "Speed as a share of the rated one", &kFraction, kNotNegative, {.high = 3}};
constexpr Key kRowTorque{
    "torque", "Torque as a share of that at duty", &kFraction, {}, {.high = 10}};

constexpr Key kCurve{
    .name = "curve", .about = "Head by flow, at rated speed", .columns = {&kRowFlow, &kRowHead}};
constexpr Key kWaterPower{
    "power", "The constant power given to the liquid", &kPower, kPositive, {10, 1e8, "kW"}};
constexpr Key kDuty{.name = "duty", .about = "The rated flow and head", .section = &kDutyKeys};
constexpr Key kInterpolation{
    .name = "interpolation", .about = "How the curve's rows are joined", .keywords = words<kJoins>};
constexpr Key kTrim{
    "trim", "Impeller diameter as a share of the catalogue's", &kFraction, kPositive, {0.6, 1.2}};
constexpr Key kRatedSpeed{
    "rated_speed", "The speed of the curve", &kRotationalSpeed, kPositive, {3, 5000}};
constexpr Key kEfficiency{.name = "efficiency",
                          .about = "At duty, or by flow",
                          .measure = &kFraction,
                          .range = {0, 1, true, "above 0 and at most 1 (100 %)"},
                          .columns = {&kRowFlow, &kRowEfficiency}};
constexpr Key kNpshRequired{.name = "npsh_required",
                            .about = "At rated speed: one value, or by flow",
                            .measure = &kHeadDifference,
                            .range = kNotNegative,
                            .columns = {&kRowFlow, &kRowNpsh}};
constexpr Key kCheckValve{
    .name = "check_valve", .about = "Whether reverse flow is stopped", .keywords = words<kFlags>};
constexpr Key kRotorInertia{"inertia", "Of pump and motor together", &kInertia, kPositive};
constexpr Key kFourQuadrant{.name = "four_quadrant",
                            .about = "Suter's complete characteristics",
                            .columns = {&kRowAngle, &kRowWh, &kRowWb}};
constexpr Key kMotorTorque{.name = "motor_torque",
                           .about = "The motor's torque by speed",
                           .columns = {&kSpeed, &kRowTorque}};
constexpr Key kImpeller{.name = "impeller",
                        .about = "Which built-in complete characteristics it has",
                        .keywords = words<kImpellers>};
constexpr Key kRatchet{.name = "ratchet",
                       .about = "Whether it is kept from turning backwards",
                       .keywords = words<kFlags>};

constexpr auto kKeys =
    extended(kLinkKeys, &kImpeller, &kRatchet, &kDuty, &kInterpolation, &kSpeed, &kTrim,
             &kRatedSpeed, &kEfficiency, &kNpshRequired, &kCheckValve, &kRotorInertia,
             &kFourQuadrant, &kMotorTorque, &kPattern, &kWaterPower, &kCurve);

std::optional<PumpCurve> read_curve(Fields& fields) {
  const std::optional<Curve> points = fields.table(kCurve);
  if (!points) return std::nullopt;
  try {
    const Curve::Join join = fields.keyword(kInterpolation, Curve::Join::monotone_cubic);
    PumpCurve curve(points->knots(), join);
    if (fields.context().model.medium.epanet && join == Curve::Join::linear) curve.extend();
    return curve;
  } catch (const std::domain_error& error) {
    fields.error(kCurve, error.what());
    return std::nullopt;
  }
}

/// Until its duty is known, the pump is rated at a head that few pumps pass.
PumpCurve read_power(Fields& fields) {
  constexpr double kNominalHead = 250;
  const Medium& medium = fields.context().model.medium;
  const double weight = medium.epanet ? epanet::kPowerPerFlowAndHead : medium.specific_weight();
  const double flow = fields.required(kWaterPower) / (weight * kNominalHead);
  return PumpCurve::constant_power({flow, kNominalHead}, 1e5 * flow);
}

std::optional<FourQuadrant> read_four_quadrant(Fields& fields) {
  std::vector<Curve> columns = fields.columns(kFourQuadrant);
  if (columns.empty()) return std::nullopt;
  const double first = columns[0].knots().front().x;
  const double last = columns[0].knots().back().x;
  if (first > 0.01 || last < 359.99) {
    fields.error(kFourQuadrant,
                 fmt::format("must run from 0 to 360 degrees, not from {:g} to {:g}", first, last));
    return std::nullopt;
  }
  for (Curve& column : columns) {
    if (std::abs(column(0) - column(360)) > 0.01) {
      fields.error(kFourQuadrant, "must have the same values at 0 and at 360 degrees");
    } else if (std::abs(column(225) - 0.5) > 0.05) {
      fields.warn(
          kFourQuadrant,
          fmt::format(
              "has {:.3g} at the duty's angle of 225 degrees, where WH and WB should be 0.5; check "
              "that x = 180 + atan2(v, alpha)",
              column(225)));
    }
    // The two ends are one angle, at which a misfit would be a jump.
    std::vector<Curve::Knot> circle = column.knots();
    circle.front().y = circle.back().y = std::midpoint(column(0), column(360));
    column = Curve(std::move(circle));
  }
  return FourQuadrant{std::move(columns[0]), std::move(columns[1])};
}

PumpCatalogue read_catalogue(Fields& fields) {
  PumpCatalogue catalogue;
  fields.require_any({&kCurve, &kDuty, &kWaterPower});
  catalogue.four_quadrant = read_four_quadrant(fields);
  if (fields.has(kDuty)) {
    Fields duty = fields.section(kDuty);
    catalogue.duty = {duty.required(kDutyFlow), duty.required(kDutyHead)};
  }
  if (fields.choose({&kWaterPower, &kCurve}) == &kWaterPower &&
      fields.choose({&kWaterPower, &kDuty}) == &kWaterPower) {
    catalogue.curve = read_power(fields);
    catalogue.duty.reset();
  } else if (fields.has(kDuty) && fields.has(kFourQuadrant)) {
    fields.reject(kCurve, "beside duty and four_quadrant, which are the pump's whole law");
  } else if (!fields.outranks(kDuty, kCurve)) {
    catalogue.curve = read_curve(fields);
    if (fields.outranks(kCurve, kDuty)) catalogue.duty.reset();
  }
  if (!fields.has(kEfficiency) || !is_table(*fields.peek(kEfficiency))) {
    catalogue.efficiency = fields.quantity(kEfficiency);
  } else if (catalogue.four_quadrant && !catalogue.curve) {
    fields.error(kEfficiency,
                 "must be the one value at duty, because four_quadrant gives the torque elsewhere");
  } else {
    catalogue.efficiencies = fields.table(kEfficiency).value_or(Curve());
  }
  return catalogue;
}

void check_duty(Fields& fields, const PumpCatalogue& catalogue) {
  if (!catalogue.curve || !catalogue.duty) return;
  const auto [flow, head] = *catalogue.duty;
  const PumpCurve& curve = *catalogue.curve;
  if (flow < curve.first_flow() || flow > curve.last_flow()) {
    fields.error(kDuty, fmt::format("lies outside the curve, which runs from {:g} to {:g} m3/s",
                                    curve.first_flow(), curve.last_flow()));
  } else if (std::abs(curve.head(flow).value / head - 1) > 0.05) {
    fields.warn(
        kDuty,
        fmt::format("is not on the curve, which gives {:.4g} m at that flow; the curve sets the "
                    "head, and the duty the torque",
                    curve.head(flow).value));
  }
}

Curve read_npsh(Fields& fields) {
  if (fields.in_gas()) fields.reject(kNpshRequired, "on a fan");
  if (!fields.has(kNpshRequired) || fields.in_gas()) return {};
  if (is_table(*fields.peek(kNpshRequired))) return fields.table(kNpshRequired).value_or(Curve());
  return Curve({{0, fields.required(kNpshRequired)}});
}

void choose_impeller(Fields& fields, PumpData& pump) {
  PumpCatalogue& catalogue = pump.catalogue;
  if (catalogue.four_quadrant) return fields.reject(kImpeller, "beside four_quadrant");
  if (fields.has(kImpeller)) {
    catalogue.impeller = fields.keyword(kImpeller, Impeller::radial);
    if (!catalogue.curve && catalogue.efficiencies.empty())
      catalogue.four_quadrant = built_in_pump(catalogue.impeller);
  } else if (pump.rated_speed && fields.ok() &&
             !(catalogue.curve && catalogue.curve->keeps_power())) {
    const Duty duty = duty_of(catalogue);
    catalogue.impeller = impeller_for(specific_speed(*pump.rated_speed, duty.flow, duty.head));
    pump.impeller_guessed = true;
  }
}

void read_pump(Fields& fields, Link& link) {
  PumpData pump{.catalogue = read_catalogue(fields),
                .speed = fields.quantity_or(kSpeed, 1),
                .trim = fields.quantity_or(kTrim, 1),
                .rated_speed = fields.quantity(kRatedSpeed),
                .inertia = fields.quantity(kRotorInertia),
                .motor_torque = fields.table(kMotorTorque).value_or(Curve()),
                .npsh_required = read_npsh(fields),
                .transient = fields.context().model.analysis.transient(),
                .from_rest = fields.context().model.analysis.from_rest,
                .ratchet = fields.flag(kRatchet, false)};
  read_pattern(fields, Element::Kind::link, Quantity::speed, 1);
  link.check_valve = fields.flag(kCheckValve, true);
  if (!pump.motor_torque.empty() && pump.motor_torque.knots().back().y > 0) {
    fields.warn(
        kMotorTorque,
        "is held at its last value, so the pump may overspeed; end it with a row of zero torque");
  }
  check_duty(fields, pump.catalogue);
  try {
    choose_impeller(fields, pump);
    if (!fields.ok()) return;
    const Medium& medium = fields.context().model.medium;
    if (fields.in_gas()) {
      link.device = std::make_unique<Fan>(Pump(std::move(pump), medium), medium);
    } else {
      link.device = std::make_unique<Pump>(std::move(pump), medium);
    }
  } catch (const std::domain_error& error) {
    fields.error(fields.place(kEfficiency), std::string(" ") + error.what());
  }
}

}  // namespace

extern constexpr ElementType<Link> kPumpType{{"pump", kKeys}, read_pump, Fluids::both};

}  // namespace pipewave::io
