#pragma once

#include <string>

#include "io/summary/pressure_unit.h"
#include "models/results/run_result.h"

namespace pipewave::io {

/// Whether the limits hold, with the worst places and their margins. Empty if there are none.
[[nodiscard]] std::string verdict_lines(const Network& network, const RunResult& result,
                                        const PressureUnit& unit, const UnitSystem& units);

/// A value of a limit that is no pressure.
[[nodiscard]] std::string speed_text(const Finding& finding, double value, const UnitSystem& units);

}  // namespace pipewave::io
