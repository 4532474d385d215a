// What the table of calculations says to a reader.
#pragma once

#include <string>

#include "io/calc/worksheet.h"

namespace pipewave::io {

[[nodiscard]] std::string calculation_list();
[[nodiscard]] std::string calculation_help(const calc::Calculation& calculation);
/// docs/reference/calc.md
[[nodiscard]] std::string calculation_manual();
/// The inputs that were used, then the results.
[[nodiscard]] std::string worksheet_text(const Worksheet& done);

}  // namespace pipewave::io
