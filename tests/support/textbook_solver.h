// Water hammer as a textbook writes it: head and flow at every point, one point and one step at a
// time. It shares no numerics with the engine, whose fast paths are held equal to it.
//
// It knows reservoirs, junctions, pipes and valves, and needs a given time step. It takes the state
// at t = 0 from the engine, and throws std::domain_error unless that satisfies the laws.
#pragma once

#include <vector>

#include "tests/support/simulation.h"

namespace pipewave::testing {

struct TextbookResult {
  std::vector<std::vector<double>> heads;    // by node, then by step
  std::vector<std::vector<double>> highest;  // by link, then by point; empty if not on the grid
  std::vector<std::vector<double>> lowest;
};

[[nodiscard]] TextbookResult solve_by_textbook(const Model& model);

/// The largest difference between the engine and the textbook, in any node's history or any
/// point's envelope, in metres.
[[nodiscard]] double distance_from_textbook(const Model& model, const Simulation& run,
                                            const TextbookResult& expected);

}  // namespace pipewave::testing
