#pragma once

#include "io/input/document.h"
#include "io/units/unit_system.h"

namespace pipewave::io {

/// The case's `units`. Mistakes are left to read_case().
[[nodiscard]] UnitSystem shown_units(const Document& document);

}  // namespace pipewave::io
