#pragma once

#include <memory>

#include "solver/run/method.h"
#include "solver/steady/skeleton.h"

namespace pipewave::solver {

/// The analysis that ends where it starts.
[[nodiscard]] std::unique_ptr<Method> steady_state(const Run& run);

/// Finds the heads and flows of a plant whose stores are frozen. Throws SolveError, naming the
/// links at fault, if the iteration fails.
void balance(Skeleton& skeleton, const Network& network, const Journal& journal);
/// Throws the SolveError for demands that are cut off.
[[noreturn]] void refuse_starved(const std::vector<Element>& starved, const Journal& journal);

/// Warns of every place that starts at or below vapour pressure.
void warn_of_boiling_start(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
