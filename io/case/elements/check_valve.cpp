#include "models/device/valves/check_valve.h"

#include <memory>

#include "io/case/elements/bore.h"
#include "io/case/registry.h"
#include "models/device/openings/resistor.h"

namespace pipewave::io {
namespace {

constexpr Key kClosingTime{"closing_time", "How long it takes to shut once the flow reverses",
                           &kTime, kNotNegative};
constexpr auto kKeys = extended(kLinkKeys, &kClosingTime, &kOpenLoss, &kBore);

void read_check_valve(Fields& fields, Link& link) {
  const double closing_time = fields.quantity(kClosingTime).value_or(0);
  if (closing_time > 0)
    fields.require(kOpenLoss, "and diameter, to throttle the flow over closing_time");
  const bool sized = fields.has(kBore) || fields.has(kOpenLoss);
  const double resistance = sized ? read_open_resistance(fields) : 0;
  if (closing_time > 0) {
    if (fields.in_gas()) fields.error(kClosingTime, "is modelled only for a liquid");
    link.device = std::make_unique<SlowCheckValve>(resistance, closing_time);
  } else {
    link.device = std::make_unique<Resistor>(resistance);
    link.check_valve = true;
    make_compressible(fields, link);
  }
}

}  // namespace

extern constexpr ElementType<Link> kCheckValveType{
    {"check_valve", kKeys}, read_check_valve, Fluids::both};

}  // namespace pipewave::io
