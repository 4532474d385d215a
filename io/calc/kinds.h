#pragma once

#include <string>

#include "io/units/units.h"
#include "models/calc/calculation.h"

namespace pipewave::io {

[[nodiscard]] const Measure& measure_of(calc::Kind kind);
/// A term's value as a word, or in SI and, where that reads badly, in an everyday unit too.
[[nodiscard]] std::string shown(const calc::Term& term, double value);
/// The value in one unit, as a user would type it.
[[nodiscard]] std::string as_typed(const calc::Term& term, double value);

}  // namespace pipewave::io
