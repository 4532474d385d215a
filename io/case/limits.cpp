#include "io/case/registry.h"
#include "io/case/sections.h"

namespace pipewave::io {
namespace {

constexpr Key kMaxPressure{"max_pressure",
                           "For every node, and every pipe with no rating",
                           &kPressure,
                           {},
                           kUsualPressure};
constexpr Key kMinPressure{
    "min_pressure", "For every node and pipe", &kPressure, {}, kUsualPressure};
constexpr Key kMaxVelocity{"max_velocity", "For every pipe, either way", &kVelocity, kPositive};
constexpr std::array kKeyList{&kMaxVelocity, &kMinPressure, &kMaxPressure};
constexpr KeyTable kKeys{"limits", kKeyList};

}  // namespace

constexpr Key kLimits{
    .name = "limits", .about = "What the run must keep within", .section = &kKeys};

void read_limits(Fields& top) {
  Model& model = top.context().model;
  Fields fields = top.section(kLimits);
  const Limits limits{fields.quantity(kMaxPressure), fields.quantity(kMinPressure),
                      fields.quantity(kMaxVelocity)};
  if (limits.max_pressure && limits.min_pressure > limits.max_pressure)
    fields.error(kMinPressure, "is above max_pressure");
  model.limits = limits;
  if (!limits.max_velocity || model.analysis.type != Analysis::Type::water_hammer) return;
  fields.note(kMaxVelocity,
              "is checked at nine points of each pipe at every step, which slows the run");
}

}  // namespace pipewave::io
