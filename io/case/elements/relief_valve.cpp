#include <memory>

#include "io/case/elements/bore.h"
#include "io/case/elements/valve.h"
#include "io/case/registry.h"
#include "models/device/valves/moving_relief_valve.h"

namespace pipewave::io {
namespace {

constexpr Key kSetPressure{"set_pressure", "The pressure at `from` at which it starts to open",
                           &kPressure, kPositive, kUsualPressure};
constexpr Key kFullPressure{"full_open_pressure", "The pressure at which it is fully open",
                            &kPressure, kPositive, kUsualPressure};
constexpr Key kReseatPressure{"reseat_pressure", "The pressure at which it shuts again", &kPressure,
                              kPositive, kUsualPressure};
constexpr Key kOpeningTime{"opening_time", "Of a full travel", &kTime, kNotNegative};
constexpr Key kClosingTime{"closing_time", "Of a full travel", &kTime, kNotNegative};
constexpr Key kKv{"kv", "Flow in m3/h under 1 bar, fully open", &kNumber, kPositive};
constexpr Key kCv{"cv", "Flow in US gpm under 1 psi, fully open", &kNumber, kPositive};
constexpr auto kKeys =
    extended(kLinkKeys, &kBore, &kOpenLoss, &kKv, &kCv, &valve_keys::kRecovery, &kReseatPressure,
             &kOpeningTime, &kClosingTime, &kFullPressure, &kSetPressure);

double read_resistance(Fields& fields) {
  const Key* way = fields.choose({&kOpenLoss, &kKv, &kCv});
  if (way != &kKv && way != &kCv) return read_open_resistance(fields);
  fields.reject(kBore, "unless the valve is sized by loss");
  return (way == &kKv ? resistance_from_kv : resistance_from_cv)(
      fields.required(*way), fields.context().model.medium.gravity);
}

void read_relief_valve(Fields& fields, Link& link) {
  const double resistance = read_resistance(fields);
  const double set = fields.required(kSetPressure);
  const double full = fields.required(kFullPressure);
  const double reseat = fields.quantity_or(kReseatPressure, set);
  if (fields.ok() && full <= set)
    fields.error(kFullPressure, "must be above set_pressure; 10 % above is common");
  if (fields.ok() && reseat > set) fields.error(kReseatPressure, "cannot be above set_pressure");
  const Model& model = fields.context().model;
  const double weight = model.medium.specific_weight();
  const ReliefValve plain(resistance, set / weight, full / weight, read_choke(fields));
  const ReliefTravel travel{fields.quantity_or(kOpeningTime, 0),
                            fields.quantity_or(kClosingTime, 0), (set - reseat) / (full - set)};
  if (model.analysis.transient() &&
      travel.opening_time + travel.closing_time + travel.blowdown > 0) {
    link.device = std::make_unique<MovingReliefValve>(plain, travel);
  } else {
    link.device = plain.clone();
  }
}

}  // namespace

extern constexpr ElementType<Link> kReliefValveType{{"relief_valve", kKeys}, read_relief_valve};

}  // namespace pipewave::io
