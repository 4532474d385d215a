// The nodes that have no device: junction, reservoir and outlet.
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kHead{"head", "The fixed head", &kHeadLevel, {}, kUsualLevel};
constexpr Key kFixedPressure{
    "pressure", "The fixed gauge pressure at the elevation", &kPressure, {}, kUsualPressure};

constexpr auto kReservoirKeys = extended(kNodeKeys, &kPattern, &kFixedPressure, &kHead);

void read_reservoir(Fields& fields, Node& node) {
  fields.require_any({&kHead, &kFixedPressure}, fields.in_gas() ? "(for a gas, pressure)" : "");
  if (fields.choose({&kHead, &kFixedPressure}) == &kFixedPressure) {
    node.head = read_pressure_as_head(fields, kFixedPressure, node);
    fields.reject(kPattern, "on a pressure; it multiplies a head");
    return;
  }
  node.head = fields.quantity(kHead).value_or(0);
  read_pattern(fields, Element::Kind::node, Quantity::head, *node.head);
  node.level_with_links = !fields.has(kElevation);
  if (!node.level_with_links && *node.head < node.elevation) {
    fields.warn(kHead,
                "is below the elevation; a head is measured from the datum, not from the node");
  }
}

void read_outlet(Fields& fields, Node& node) {
  node.head = fields.context().model.medium.head(0, node.elevation);
  node.free_jet = true;
}

}  // namespace

double read_pressure_as_head(Fields& fields, const Key& key, const Node& node) {
  const Medium& medium = fields.context().model.medium;
  const double pressure = fields.required(key);
  const bool impossible = fields.in_gas() ? pressure <= -medium.ambient_pressure(node.elevation)
                                          : pressure < -medium.atmospheric_pressure;
  if (impossible) fields.error(key, "is below a perfect vacuum; it is a gauge pressure");
  return medium.head(pressure, node.elevation);
}

extern constexpr ElementType<Node> kJunctionType{
    {"junction", kFreeNodeKeys}, read_draws, Fluids::both};
extern constexpr ElementType<Node> kReservoirType{
    {"reservoir", kReservoirKeys}, read_reservoir, Fluids::both};
extern constexpr ElementType<Node> kOutletType{{"outlet", kNodeKeys}, read_outlet, Fluids::both};

}  // namespace pipewave::io
