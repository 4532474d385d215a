// Utilities mark a pipe that is not built by giving it a bore of nearly nothing.
#pragma once

#include <vector>

#include "models/network/model.h"

namespace pipewave {

/// The bore below which a pipe carries nothing that matters to this network.
[[nodiscard]] double placeholder_bore(const System& system);
/// The open pipes that are too fine to pass any flow at all, and that nothing acts on. A run takes
/// them as closed, or a demand behind one would draw its head down without bound.
[[nodiscard]] std::vector<Element> unbuilt_pipes(const System& system);

}  // namespace pipewave
