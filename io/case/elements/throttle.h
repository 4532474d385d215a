#pragma once

#include "io/case/fields/fields.h"
#include "models/device/storage/throttle.h"

namespace pipewave::io {

extern const Key kThrottle;

/// The `throttle` of a tank or a vessel; without the key, one that loses nothing.
[[nodiscard]] Throttle read_throttle(Fields& owner);

}  // namespace pipewave::io
