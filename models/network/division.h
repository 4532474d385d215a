// Pipes are drawn whole, and solved in pieces.
#pragma once

#include "models/network/network.h"

namespace pipewave {

/// Whether any pipe has a node along it, or an event on its opening.
[[nodiscard]] bool needs_dividing(const System& system);

/// Cuts those pipes at their nodes, puts a valve at the `to` end of those with such an event, and
/// moves events and probes onto the parts. The devices must not have been placed.
void divide_pipes(Network& network);

}  // namespace pipewave
