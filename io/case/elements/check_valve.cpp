#include "models/device/valves/check_valve.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "io/case/elements/bore.h"
#include "io/case/registry.h"
#include "models/device/openings/resistor.h"
#include "models/device/valves/dynamic_check_valve.h"

namespace pipewave::io {
namespace {

constexpr Key kClosingTime{"closing_time", "How long it takes to shut once the flow reverses",
                           &kTime, kNotNegative};
constexpr Key kDeceleration{"deceleration", "Of the flow, in its bore", &kAcceleration,
                            kNotNegative};
constexpr Key kReverse{
    "velocity", "The reverse velocity at which it shuts", &kVelocity, kNotNegative, {.high = 10}};
constexpr Key kReverseVelocity{.name = "reverse_velocity",
                               .about = "The maker's dynamic characteristic",
                               .columns = {&kDeceleration, &kReverse}};
constexpr auto kKeys = extended(kLinkKeys, &kReverseVelocity, &kClosingTime, &kOpenLoss, &kBore);

Curve read_reverse_velocity(Fields& fields) {
  if (fields.in_gas()) fields.error(kReverseVelocity, "is modelled only for a liquid");
  std::vector<Curve::Knot> rows = fields.rows_from_origin(kReverseVelocity);
  if (rows.empty()) return {};
  if (rows.size() < 2 || !std::ranges::is_sorted(rows, {}, &Curve::Knot::y))
    fields.error(kReverseVelocity,
                 "needs a row above no deceleration, and velocities that do not fall");
  return Curve(std::move(rows));
}

void read_check_valve(Fields& fields, Link& link) {
  if (fields.choose({&kClosingTime, &kReverseVelocity}) == &kReverseVelocity) {
    Curve reverse = read_reverse_velocity(fields);
    const double resistance = read_open_resistance(fields);
    // With no time in which to fall, a flow shuts it as it shuts any check valve.
    if (fields.context().model.analysis.transient()) {
      link.device = std::make_unique<DynamicCheckValve>(
          resistance, circle_area(fields.quantity(kBore).value_or(1)), std::move(reverse));
      return;
    }
  }
  const double closing_time = fields.quantity_or(kClosingTime, 0);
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
