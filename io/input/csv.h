// Tables as spreadsheets save them.
#pragma once

#include <vector>

#include "io/input/arena.h"
#include "io/text/number.h"

namespace pipewave::io {

struct CsvTable {
  std::vector<Value> headers;  // none; a row of names; or that and a row of units
  Value rows;                  // a list of lists of text, without empty rows and columns
  DecimalMark mark = DecimalMark::unknown;
};

/// Reads a source that `arena` keeps. The separator may be a comma, a semicolon, a tab or a bar.
/// Throws InputError.
[[nodiscard]] CsvTable parse_csv(Arena& arena, const Source& source);

}  // namespace pipewave::io
