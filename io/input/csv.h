// Tables as spreadsheets, surveyors, makers and loggers save them.
#pragma once

#include <vector>

#include "io/input/arena.h"
#include "io/text/number.h"

namespace pipewave::io {

struct CsvTable {
  std::vector<Value> titles;   // rows above the headers
  std::vector<Value> headers;  // none, or a row of names and any rows of units
  Value rows;                  // a list of lists of text, without empty rows and columns
  DecimalMark mark = DecimalMark::unknown;
  char separator = ',';
};

/// Reads a source that `arena` keeps. The separator may be a comma, a semicolon, a tab, a bar or
/// spaces. The rows may end in a footer. Throws InputError.
[[nodiscard]] CsvTable parse_csv(Arena& arena, const Source& source);

}  // namespace pipewave::io
