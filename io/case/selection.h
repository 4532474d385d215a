// Several elements at once: a list of ids, or all of one type.
#pragma once

#include <vector>

#include "io/case/fields/fields.h"

namespace pipewave::io {

extern const Key kSelectedNodes, kSelectedLinks;

/// What one of those two keys selects, in the order of the case. It reports a selection of nothing.
[[nodiscard]] std::vector<Element> read_selected(Fields& fields, const Key& key);

}  // namespace pipewave::io
