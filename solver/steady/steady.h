#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/core/circuit.h"
#include "solver/core/journal.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// Finds the heads and flows of a whole plant whose stores are frozen. Each solve starts from the
/// last, and the matrix is ordered once.
class SteadySolver {
 public:
  SteadySolver(Plant& plant, Journal& journal);

  /// Throws SolveError, naming the links at fault, if there is no solution.
  void solve();

 private:
  Plant& plant_;
  Journal& journal_;
  std::vector<std::size_t> place_;  // of each node in the circuit
  std::optional<Circuit> circuit_;
};

/// Warns of every place that starts at or below vapour pressure.
void warn_of_boiling_start(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
