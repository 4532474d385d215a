#include "models/device/valves/rupture_disk.h"

#include <memory>

#include "io/case/elements/bore.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kBurstPressure{"burst_pressure",
                             "The pressure at `from`, less that at `to`, that bursts it",
                             &kPressure, kPositive, kUsualPressure};
constexpr auto kKeys = extended(kLinkKeys, &kBore, &kOpenLoss, &kBurstPressure);

void read_rupture_disk(Fields& fields, Link& link) {
  const Model& model = fields.context().model;
  if (model.analysis.type == Analysis::Type::extended_period) {
    fields.error(fields.place(kType),
                 " cannot be part of an extended period, in which a guess at a steady state could "
                 "burst it; use a shut valve");
  }
  const double resistance = read_open_resistance(fields);
  link.device = std::make_unique<RuptureDisk>(
      resistance, fields.required(kBurstPressure) / model.medium.specific_weight());
}

}  // namespace

extern constexpr ElementType<Link> kRuptureDiskType{{"rupture_disk", kKeys}, read_rupture_disk};

}  // namespace pipewave::io
