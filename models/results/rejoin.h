#pragma once

#include "models/results/run_result.h"

namespace pipewave {

/// Turns the result of a network with divided pipes into that of the network as drawn. It must not
/// have been judged.
void rejoin(const Network& network, RunResult& result);

}  // namespace pipewave
