#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/units/unit_system.h"

namespace pipewave::io {

/// Adds `systems`, the units that a page offers, each with its wording of the page's sentences, and
/// `units`, the name of the one that it opens in.
void add_unit_systems(const UnitSystem& opening, bool gas, nlohmann::json& data);

}  // namespace pipewave::io
