#include <memory>

#include "io/case/registry.h"
#include "models/device/storage/receiver.h"
#include "models/device/valves/gas_throttle.h"

namespace pipewave::io {

void make_compressible(Fields& fields, Link& link) {
  if (!fields.in_gas() || !fields.ok()) return;
  const Model& model = fields.context().model;
  const auto end_at = [&](std::size_t node) {
    const auto* receiver =
        node == kNoNode ? nullptr : dynamic_cast<const Receiver*>(model.nodes[node].device.get());
    return receiver == nullptr ? GasThrottle::End{}
                               : GasThrottle::End{receiver->data().head, receiver->data().exponent};
  };
  link.device = std::make_unique<GasThrottle>(
      link.device->clone(), std::array{end_at(link.from), end_at(link.to)}, model.medium);
}

}  // namespace pipewave::io
