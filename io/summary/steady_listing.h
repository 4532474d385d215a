// The part of a summary that lists a steady state.
#pragma once

#include <cstddef>
#include <string>

#include "io/summary/first_row.h"
#include "io/summary/pressure_unit.h"
#include "models/results/run_result.h"

namespace pipewave::io {

inline constexpr std::size_t kMostListed = 25;  // nodes, or links, that still fit a screen

/// A value to be shown with `decimals` places, without the sign of a rounded-away residue.
[[nodiscard]] double tidy(double value, int decimals);

/// Pressures and flows of the recorded elements, if they are few.
[[nodiscard]] std::string steady_listing(const FirstRow& rows, const Medium& medium,
                                         const PressureUnit& unit, const UnitSystem& units);
[[nodiscard]] std::string pump_listing(const Network& network, const RunResult& result);

}  // namespace pipewave::io
