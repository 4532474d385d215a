#pragma once

#include <pipewave/summary.h>

#include <vector>

#include "api/happenings.h"
#include "api/pressure_unit.h"

namespace pipewave::api {

[[nodiscard]] std::vector<Violation> violations_of(const Outcome& outcome);
/// Whether the limits hold, with the worst places and their margins. Empty if there are none.
[[nodiscard]] std::vector<Entry> verdict(const Outcome& outcome, const PressureUnit& unit);

}  // namespace pipewave::api
