#include "models/device/machines/displacement_pump.h"

#include <memory>

#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Key kDisplacement{"displacement",
                            "Volume swept in a revolution",
                            &kVolume,
                            kPositive,
                            {.high = 1, .slip = "cm3"}};
constexpr Key kShaftSpeed{"rated_speed", "The speed of the shaft at a speed of 1",
                          &kRotationalSpeed, kPositive};
constexpr Key kSpeedShare{
    "speed", "Speed as a share of the rated one", &kFraction, kNotNegative, {.high = 3}};
constexpr Key kSlip{"leakage",
                    "The flow that slips back, for each unit of pressure",
                    &kLeakage,
                    kNotNegative,
                    {.high = 1e-6}};
constexpr Key kMechanicalEfficiency{"efficiency",
                                    "Mechanical efficiency",
                                    &kFraction,
                                    {0, 1, true, "above 0 and at most 1 (100 %)"}};
constexpr auto kDisplacementKeys =
    extended(kLinkKeys, &kSpeedShare, &kSlip, &kMechanicalEfficiency, &kShaftSpeed, &kDisplacement);

void read_displacement_pump(Fields& fields, Link& link) {
  const DisplacementData pump{.displacement = fields.required(kDisplacement),
                              .rated_speed = fields.required(kShaftSpeed),
                              .speed = fields.quantity_or(kSpeedShare, 1),
                              .leakage = fields.quantity_or(kSlip, 0),
                              .efficiency = fields.quantity(kMechanicalEfficiency)};
  link.device = std::make_unique<DisplacementPump>(pump, fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Link> kDisplacementPumpType{{"displacement_pump", kDisplacementKeys},
                                                         read_displacement_pump};

}  // namespace pipewave::io
