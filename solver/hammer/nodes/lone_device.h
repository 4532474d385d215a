// One device with one state, such as a pump or a tank, between nodes whose heads are linear in its
// flow. That leaves Newton's method two unknowns, and a Circuit the steps in which anything else
// happens.
#pragma once

#include "solver/hammer/nodes/quick_cluster.h"
#include "solver/newton/circuit.h"

namespace pipewave::solver {

struct LoneDevice {
  [[nodiscard]] static bool suits(const Circuit::Link& link);

  /// Sets the heads, and the branch's point. If it returns false, none of them has changed.
  [[nodiscard]] bool solve(QuickNode* nodes, double step) const;

  Branch* branch = nullptr;
  std::size_t from = 0;
  std::size_t to = 0;  // unused for a node's own device
};

}  // namespace pipewave::solver
