#include "models/device/storage/air_valve.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "io/case/registry.h"
#include "models/fluid/hydraulics.h"

namespace pipewave::io {
namespace {

constexpr Usual kUsualOrifice{.low = 2e-4, .high = 1, .slip = "mm"};
constexpr Key kInflowDiameter{"inflow_diameter", "The orifice that admits air", &kLength, kPositive,
                              kUsualOrifice};
constexpr Key kOutflowDiameter{"outflow_diameter", "The orifice that vents air; 0 for none",
                               &kLength, kNotNegative, kUsualOrifice};
constexpr Key kCoefficient{"discharge_coefficient", "Of every orifice", &kFraction, {0, 1, true}};
constexpr Key kDifference{"pressure difference", "Across the valve", &kPressure, kNotNegative};
constexpr Key kFreeAir{"flow", "Free air, at 20 degC", &kVolumeFlow, kNotNegative};
constexpr Key kInflowCurve{.name = "inflow_curve",
                           .about = "The air that it admits",
                           .columns = {&kDifference, &kFreeAir}};
constexpr Key kOutflowCurve{.name = "outflow_curve",
                            .about = "The air that it vents",
                            .columns = {&kDifference, &kFreeAir}};
constexpr Key kSwitchPressure{"switch_pressure",
                              "The pocket's pressure at which it turns to its small orifice",
                              &kPressure, kPositive};
constexpr Key kThrottledDiameter{"throttled_diameter", "The small orifice", &kLength, kPositive,
                                 kUsualOrifice};
constexpr auto kKeys =
    extended(kFreeNodeKeys, &kCoefficient, &kInflowCurve, &kOutflowCurve, &kSwitchPressure,
             &kThrottledDiameter, &kOutflowDiameter, &kInflowDiameter);

AirPassage read_orifice(Fields& fields, const Key& diameter) {
  return {fields.quantity_or(kCoefficient, 0.6) * circle_area(fields.required(diameter))};
}

AirPassage read_passage(Fields& fields, const Key& diameter, const Key& curve) {
  if (fields.choose({&diameter, &curve}) != &curve) return read_orifice(fields, diameter);
  std::vector<Curve::Knot> rows = fields.rows_from_origin(curve);
  if (rows.empty()) return {1};
  if (rows.front().y > 0 || rows.back().y == 0 ||
      !std::ranges::is_sorted(rows, {}, &Curve::Knot::y))
    fields.error(curve, "must rise, from no flow at no pressure difference");
  const Medium& medium = fields.context().model.medium;
  for (Curve::Knot& row : rows) row.x /= medium.atmospheric_head() * medium.specific_weight();
  return {.curve = Curve(std::move(rows))};
}

void read_air_valve(Fields& fields, Node& node) {
  if (fields.context().model.analysis.type == Analysis::Type::rigid_column) {
    fields.error(
        fields.place(kType),
        " cannot be part of a rigid_column analysis: the slam as its air runs out has no "
        "bound in an incompressible liquid; use water_hammer, or make the node a junction");
  }
  read_draws(fields, node);
  const Medium& medium = fields.context().model.medium;
  AirValveData valve{.elevation = node.elevation,
                     .inlet = read_passage(fields, kInflowDiameter, kInflowCurve),
                     .outlet = read_passage(fields, kOutflowDiameter, kOutflowCurve)};
  if (fields.has(kSwitchPressure) || fields.has(kThrottledDiameter)) {
    valve.switch_pressure = fields.required(kSwitchPressure) / medium.specific_weight();
    valve.throttled = read_orifice(fields, kThrottledDiameter);
  }
  node.device = std::make_unique<AirValve>(std::move(valve), medium);
}

}  // namespace

extern constexpr ElementType<Node> kAirValveType{{"air_valve", kKeys}, read_air_valve};

}  // namespace pipewave::io
