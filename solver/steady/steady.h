#pragma once

#include "solver/core/journal.h"
#include "solver/core/plant_circuit.h"

namespace pipewave::solver {

/// Finds the heads and flows of a plant whose stores are frozen. Throws SolveError, naming the
/// links at fault, if the iteration fails.
void balance(PlantCircuit& circuit, const Model& model, const Journal& journal);
/// The same, and it is a fault too if a demand is cut off.
void solve_steady_state(Plant& plant, const Journal& journal);

/// Warns of every place that starts at or below vapour pressure.
void warn_of_boiling_start(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
