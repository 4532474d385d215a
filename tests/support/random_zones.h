#pragma once

#include <string>

namespace pipewave::testing {

/// The nodes, links and events of a utility's network as it might be drawn: zones behind regulating
/// valves and pumps, with placeholder bores, hair-fine pipes, stores, dead ends and idle machines.
[[nodiscard]] std::string random_zones(unsigned seed, bool events);

}  // namespace pipewave::testing
