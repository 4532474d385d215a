#include "models/device/storage/receiver.h"

#include <memory>

#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kReceiverVolume{
    "volume", "Volume of the vessel", &kVolume, kPositive, {.high = 1e7, .slip = "L"}};
constexpr Key kFirstPressure{"pressure", "Gauge pressure at the start", &kPressure};
constexpr Key kGasExponent{
    "exponent", "n in p*V^n = constant; 1 is isothermal", &kNumber, {1, 1.7}};
constexpr auto kReceiverKeys =
    extended(kFreeNodeKeys, &kGasExponent, &kFirstPressure, &kReceiverVolume);

void read_receiver(Fields& fields, Node& node) {
  read_draws(fields, node);
  const ReceiverData receiver{.volume = fields.required(kReceiverVolume),
                              .head = read_pressure_as_head(fields, kFirstPressure, node),
                              .elevation = node.elevation,
                              .exponent = fields.quantity_or(kGasExponent, 1)};
  node.device = std::make_unique<Receiver>(receiver, fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Node> kReceiverType{
    {"receiver", kReceiverKeys}, read_receiver, Fluids::gases};

}  // namespace pipewave::io
