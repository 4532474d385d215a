// The nodes that have no device: junction, reservoir and outlet.
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kHead{"head", "The fixed head", &kLength, {}, kUsualLevel};
constexpr Key kFixedPressure{
    "pressure", "The fixed gauge pressure at the elevation", &kPressure, {}, kUsualPressure};

constexpr auto kReservoirKeys = extended(kNodeKeys, &kPattern, &kFixedPressure, &kHead);

void read_reservoir(Fields& fields, Node& node) {
  const Medium& medium = fields.context().model.medium;
  fields.require_any({&kHead, &kFixedPressure});
  if (fields.choose({&kHead, &kFixedPressure}) == &kFixedPressure) {
    const double pressure = fields.required(kFixedPressure);
    if (pressure < -medium.atmospheric_pressure) {
      fields.error(kFixedPressure, "is below a perfect vacuum; it is a gauge pressure");
    }
    node.head = node.elevation + pressure / medium.specific_weight();
    fields.reject(kPattern, "on a pressure; it multiplies a head");
    return;
  }
  node.head = fields.quantity(kHead).value_or(0);
  read_pattern(fields, Element::Kind::node, Setting::head, *node.head);
  node.level_with_links = !fields.has(kElevation);
  if (!node.level_with_links && *node.head < node.elevation) {
    fields.warn(kHead,
                "is below the elevation; a head is measured from the datum, not from the node");
  }
}

void read_outlet(Fields& /*fields*/, Node& node) {
  node.head = node.elevation;
  node.free_jet = true;
}

}  // namespace

extern constexpr ElementType<Node> kJunctionType{{"junction", kFreeNodeKeys}, read_draws};
extern constexpr ElementType<Node> kReservoirType{{"reservoir", kReservoirKeys}, read_reservoir};
extern constexpr ElementType<Node> kOutletType{{"outlet", kNodeKeys}, read_outlet};

}  // namespace pipewave::io
