// The first step in reading a table: from text to rows of cells.
#pragma once

#include <vector>

#include "io/input/arena.h"

namespace pipewave::io {

struct CsvRows {
  std::vector<Value> rows;  // those that are not blank, each up to its last filled cell
  char separator = ',';
};

/// Throws InputError.
[[nodiscard]] CsvRows split_rows(Arena& arena, const Source& source);

/// Whether a cell is a number or a chainage, with or without a unit.
[[nodiscard]] bool is_quantity(const Value& cell);

}  // namespace pipewave::io
