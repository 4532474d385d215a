#pragma once

#include <vector>

#include "io/case/fields/fields.h"

namespace pipewave::io {

/// For a key that takes a table or a single value: which one this is meant to be.
[[nodiscard]] inline bool is_table(const Value& value) { return value.is_list() || value.is_map(); }

/// The rows of `value`, a list or `{file: x.csv}`, as a curve for each of `key`'s later
/// columns. Mistakes are reported, and then there is none.
[[nodiscard]] std::vector<Curve> read_table(Fields& fields, const Value& value, const Key& key,
                                            const Subject& owner);

}  // namespace pipewave::io
