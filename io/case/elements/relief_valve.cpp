#include "models/device/valves/relief_valve.h"

#include <memory>

#include "io/case/elements/bore.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kSetPressure{"set_pressure", "The pressure at `from` at which it starts to open",
                           &kPressure, kPositive, kUsualPressure};
constexpr Key kFullPressure{"full_open_pressure", "The pressure at which it is fully open",
                            &kPressure, kPositive, kUsualPressure};
constexpr auto kKeys = extended(kLinkKeys, &kBore, &kOpenLoss, &kFullPressure, &kSetPressure);

void read_relief_valve(Fields& fields, Link& link) {
  const double resistance = read_open_resistance(fields);
  const double set = fields.required(kSetPressure);
  const double full = fields.required(kFullPressure);
  if (fields.ok() && full <= set)
    fields.error(kFullPressure, "must be above set_pressure; 10 % above is common");
  const double weight = fields.context().model.medium.specific_weight();
  link.device = std::make_unique<ReliefValve>(resistance, set / weight, full / weight);
}

}  // namespace

extern constexpr ElementType<Link> kReliefValveType{{"relief_valve", kKeys}, read_relief_valve};

}  // namespace pipewave::io
