// Demands behind a valve that passes only what its setting allows. They fail with their pressure,
// so the highest places go dry first.
#pragma once

#include <vector>

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Rations those of the starved demands that such a valve borders. True if there were any.
bool ration_starved(Plant& plant, const std::vector<Element>& starved);
/// Rations every fixed demand that may come to depend on such a valve in a transient.
void ration_ahead(Plant& plant);

}  // namespace pipewave::solver
