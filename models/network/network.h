// From the model as it is drawn to the network as it is solved.
#pragma once

#include <cstddef>
#include <vector>

#include "models/network/model.h"

namespace pipewave {

/// A model with all that its elements mean for their neighbours. Solvers know only this.
/// Its nodes and links keep the indices that they have in the model.
struct Network : System {
  std::vector<Element> unbuilt;     // pipes that are closed for being too fine to pass anything
  std::size_t recorded_probes = 0;  // the first ones; the rest watch the velocity
};

/// The model's devices are left as they are: those that their place changes are copied.
[[nodiscard]] Network lay_out(Model model);

}  // namespace pipewave
