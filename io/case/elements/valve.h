// What valves share with other devices.
#pragma once

#include "io/case/registry.h"
#include "io/units/opening.h"
#include "models/device/valves/valve.h"

namespace pipewave::io {

namespace valve_keys {

inline constexpr Key kOpening{"opening", "Position, from 0 (shut) to 1 or 90 deg (open)",
                              &kOpeningShare, kZeroToOne};
inline constexpr Key kShare{"share", "Flow as a share of the fully open flow", &kFraction,
                            kZeroToOne};
inline constexpr Key kCharacteristic{.name = "characteristic",
                                     .about = "The share of the flow by opening",
                                     .keywords = valve_characteristic_names,
                                     .columns = {&kOpening, &kShare}};
inline constexpr Key kRecovery{"recovery_factor",
                               "F_L, which sets the drop at which it chokes",
                               &kFraction,
                               {0, 1, true},
                               {.low = 0.3}};

}  // namespace valve_keys

[[nodiscard]] Curve read_characteristic(Fields& fields);
[[nodiscard]] std::optional<Choke> read_choke(Fields& fields);

}  // namespace pipewave::io
