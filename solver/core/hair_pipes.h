// Utilities mark a pipe that is not built by giving it a bore of nearly nothing.
#pragma once

#include <vector>

#include "models/model.h"

namespace pipewave::solver {

/// The bore below which a pipe carries nothing that matters to this network.
[[nodiscard]] double hair_bore(const Model& model);
/// The open pipes that are too fine to pass any flow at all, and that nothing acts on. A run takes
/// them as closed, or a demand behind one would draw its head down without bound.
[[nodiscard]] std::vector<Element> unbuilt_pipes(const Model& model);

}  // namespace pipewave::solver
