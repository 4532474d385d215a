// A logger's rows, with the faults that such files have.
#pragma once

#include <span>
#include <vector>

#include "io/case/fields/table_columns.h"

namespace pipewave::io {

/// Whether these rows have clock times where `key` wants a time.
[[nodiscard]] bool is_stamped(std::span<const Value> rows, const Key& key, const Columns& columns);

/// Clock times count from the first row. Rows without a reading, repeated times and gaps are
/// handled and named. Mistakes are reported, and then there is no curve.
[[nodiscard]] std::vector<Curve> read_log(Fields& fields, std::span<const Value> rows,
                                          const Key& key, const Columns& columns);

}  // namespace pipewave::io
