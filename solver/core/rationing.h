// Demands behind a valve that passes only what its setting allows. They fail with their pressure,
// so the highest places go dry first.
#pragma once

#include <vector>

#include "solver/core/journal.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// Rations those of the starved demands that such a valve borders. True if there were any.
bool ration_starved(Plant& plant, const std::vector<Element>& starved);
/// Rations every fixed demand that may come to depend on such a valve in a transient.
void ration_ahead(Plant& plant);

/// The demands that have gone short.
class Shortages {
 public:
  /// Looks at the plant's present state.
  void watch(const Plant& plant, double time);
  void warn(const Model& model, Journal& journal) const;

 private:
  struct Shortage {
    Element valve;
    double time = 0;
    double most = 0;  // m³/s
    std::vector<Element> nodes;
  };

  std::vector<Shortage> shortages_;
};

}  // namespace pipewave::solver
