#pragma once

#include "io/epanet/network.h"

namespace pipewave::io::epanet {

/// The condition in a rule's row, after its IF, AND or OR.
[[nodiscard]] Value read_premise(Network& network, const Row& row);

}  // namespace pipewave::io::epanet
