#pragma once

#include <string>

namespace pipewave::testing {

struct StationStyle {
  bool events = true;
  double nudge = 1;  // a factor on the pumps' heads and inertias, and on the closing time
};

/// A whole water-hammer case: pumps in parallel or in series lift through a main with a profile,
/// with any of the protection devices, and then trip or have a valve shut against them.
[[nodiscard]] std::string random_station(unsigned seed, const StationStyle& style = {});

}  // namespace pipewave::testing
