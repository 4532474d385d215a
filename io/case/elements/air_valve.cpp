#include "models/device/storage/air_valve.h"

#include <memory>

#include "io/case/registry.h"
#include "models/fluid/hydraulics.h"

namespace pipewave::io {
namespace {

constexpr Usual kUsualOrifice{.low = 2e-4, .high = 1, .slip = "mm"};
constexpr Key kInflowDiameter{"inflow_diameter", "The orifice that admits air", &kLength, kPositive,
                              kUsualOrifice};
constexpr Key kOutflowDiameter{"outflow_diameter", "The orifice that vents air; 0 for none",
                               &kLength, kNotNegative, kUsualOrifice};
constexpr Key kCoefficient{"discharge_coefficient", "Of both orifices", &kFraction, {0, 1, true}};
constexpr auto kKeys = extended(kFreeNodeKeys, &kCoefficient, &kOutflowDiameter, &kInflowDiameter);

void read_air_valve(Fields& fields, Node& node) {
  if (fields.context().model.analysis.type == Analysis::Type::rigid_column) {
    fields.error(
        fields.place(kType),
        " cannot be part of a rigid_column analysis: the slam as its air runs out has no "
        "bound in an incompressible liquid; use water_hammer, or make the node a junction");
  }
  read_draws(fields, node);
  const double coefficient = fields.quantity(kCoefficient).value_or(0.6);
  const double inflow_area = coefficient * circle_area(fields.required(kInflowDiameter));
  const double outflow_area = coefficient * circle_area(fields.required(kOutflowDiameter));
  node.device = std::make_unique<AirValve>(node.elevation, inflow_area, outflow_area,
                                           fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Node> kAirValveType{{"air_valve", kKeys}, read_air_valve};

}  // namespace pipewave::io
