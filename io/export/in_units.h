// Stored results in the user's units.
#pragma once

#include "io/units/unit_system.h"
#include "models/results/table.h"

namespace pipewave::io {

[[nodiscard]] Table in_units(Table table, const UnitSystem& units);
/// One that is converted gains its unit in its name.
[[nodiscard]] Attribute in_units(Attribute attribute, const UnitSystem& units);

}  // namespace pipewave::io
