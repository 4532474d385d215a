#include "models/device/storage/air_vessel.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "io/case/elements/throttle.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Usual kUsualVolume{.high = 1e5, .slip = "L", .bare_high = 400};
constexpr Key kGasVolume{"gas_volume", "Volume of the gas in the steady state", &kVolume, kPositive,
                         kUsualVolume};
constexpr Key kWholeVolume{"volume", "Volume of the whole vessel", &kVolume, kPositive,
                           kUsualVolume};
constexpr Key kExponent{"exponent", "n in p*V^n = constant", &kNumber, {1, 1.7}};
constexpr Key kSurface{"area", "Area of the water's surface", &kArea, kPositive};
constexpr Key kLevel{"level", "Depth of water above the elevation", &kLength, kNotNegative};
constexpr Key kPrecharge{"precharge", "The gas pressure of a bladder that holds no water",
                         &kPressure, kNotNegative, kUsualPressure};
constexpr Key kVentLevel{"vent_level", "The height of a dipping tube's mouth above the elevation",
                         &kLength, kPositive};
constexpr auto kKeys = extended(kFreeNodeKeys, &kPrecharge, &kVentLevel, &kWholeVolume, &kExponent,
                                &kSurface, &kLevel, &kThrottle, &kGasVolume);

void read_dipping_tube(Fields& fields, AirVesselData& vessel) {
  const double area = fields.required(kSurface);
  const double level = fields.required(kVentLevel);
  vessel.area = area;
  vessel.vent_level = level;
  if (fields.ok() && area * level >= vessel.most_gas) {
    fields.error(
        kVentLevel,
        fmt::format("leaves no air to trap: the volume and the area make the vessel {:.4g} m high",
                    vessel.most_gas / area));
  }
}

void read_given_gas(Fields& fields, AirVesselData& vessel) {
  vessel.gas_volume = fields.required(kGasVolume);
  vessel.area = fields.quantity(kSurface);
  vessel.most_gas = fields.quantity_or(kWholeVolume, vessel.most_gas);
  if (fields.ok() && vessel.gas_volume > vessel.most_gas) {
    fields.error(kGasVolume, fmt::format("is {:g} m3, more than the vessel's volume of {:g} m3",
                                         vessel.gas_volume, vessel.most_gas));
  }
  if (vessel.area) {
    vessel.level = fields.required(kLevel);
    vessel.most_gas = std::min(vessel.most_gas, vessel.gas_volume + *vessel.area * vessel.level);
  } else if (!fields.has(kSurface)) {
    fields.reject(kLevel, "without area");
  }
}

void read_air_vessel(Fields& fields, Node& node) {
  read_draws(fields, node);
  AirVesselData vessel{.elevation = node.elevation, .throttle = read_throttle(fields)};
  vessel.exponent = fields.quantity_or(kExponent, vessel.exponent);
  const Key* kind = fields.choose({&kGasVolume, &kPrecharge, &kVentLevel});
  if (kind == &kPrecharge || kind == &kVentLevel) {
    vessel.gas_volume = vessel.most_gas = fields.required(kWholeVolume);
    fields.reject(kLevel, "unless gas_volume is given; the steady state sets it");
  } else {
    read_given_gas(fields, vessel);
  }
  if (kind == &kVentLevel) read_dipping_tube(fields, vessel);
  if (kind == &kPrecharge) {
    vessel.precharge =
        fields.required(kPrecharge) / fields.context().model.medium.specific_weight();
    fields.reject(kSurface, "with a bladder");
  }
  node.device = std::make_unique<AirVessel>(vessel, fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Node> kAirVesselType{{"air_vessel", kKeys}, read_air_vessel};

}  // namespace pipewave::io
