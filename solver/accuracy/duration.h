// `duration: auto`.
#pragma once

#include "solver/start.h"

namespace pipewave::solver {

/// The events, and a few round trips in the longest pipe.
[[nodiscard]] double least_duration(const Network& network);

/// Gives the network a duration in which its extremes are passed, as far as coarse runs of bounded
/// cost can tell. False if that was interrupted. Throws as Start does.
[[nodiscard]] bool find_duration(Network& network, const Numerics& numerics,
                                 const RunControl& control);

}  // namespace pipewave::solver
