#include "io/case/elements/throttle.h"

#include "io/case/elements/bore.h"

namespace pipewave::io {
namespace {

constexpr Key kLossIn{"loss_in", "Loss coefficient for flow into the store", &kNumber,
                      kNotNegative};
constexpr Key kLossOut{"loss_out", "Loss coefficient for flow out of the store", &kNumber,
                       kNotNegative};
constexpr std::array kKeyList{&kLossIn, &kLossOut, &kBore};
constexpr KeyTable kKeys{"throttle", kKeyList};

}  // namespace

constexpr Key kThrottle{.name = "throttle",
                        .about = "The loss between the node and the stored water",
                        .section = &kKeys};

Throttle read_throttle(Fields& owner) {
  if (!owner.has(kThrottle)) return {};
  Fields fields = owner.section(kThrottle);
  const double unit = local_resistance(1, circle_area(fields.required(kBore)),
                                       fields.context().model.medium.gravity);
  fields.require_any({&kLossIn, &kLossOut});
  return {unit * fields.quantity_or(kLossIn, 0), unit * fields.quantity_or(kLossOut, 0)};
}

}  // namespace pipewave::io
