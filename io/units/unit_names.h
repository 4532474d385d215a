#pragma once

#include <string_view>

#include "io/units/units.h"

namespace pipewave::io {

/// The unit spelled exactly so, or null.
[[nodiscard]] const Unit* unit_spelled(std::string_view name);
/// The same, in the plural or in any letter case, unless the case tells two units apart.
[[nodiscard]] const Unit* unit_named(std::string_view name);
/// Whether only its letter case could tell which unit this is, as with `mpa`.
[[nodiscard]] bool needs_letter_case(std::string_view name);

}  // namespace pipewave::io
