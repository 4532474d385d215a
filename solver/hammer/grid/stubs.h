#pragma once

#include <cstddef>
#include <vector>

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Pipes of one bore in a row, from an event to where they open into something wider. A wave is
/// shut in there, and so may rise far above what the rest of the network sees.
struct Stub {
  const Event* event;
  std::vector<std::size_t> links;
  double travel = 0;  // s
};

/// Those whose event is over before a wave has been there and back a few times.
[[nodiscard]] std::vector<Stub> struck_stubs(const Plant& plant);

}  // namespace pipewave::solver
