// Nodes that sit along a pipe.
#pragma once

#include <vector>

#include "io/case/fields/fields.h"

namespace pipewave::io {

[[nodiscard]] bool has_chainages(const IdIndex& nodes);
/// Reads `along` and `distance`, if the node has them.
void read_chainage(Fields& fields, Node& node);
/// By node, the elevation that the pipes give it. The model may come from a reading with mistakes.
[[nodiscard]] std::vector<double> elevations_along(Model model);
/// Checks each against its pipe, and gives it a position between the pipe's ends.
void check_chainages(Context& context);

}  // namespace pipewave::io
