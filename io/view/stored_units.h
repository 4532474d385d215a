#pragma once

#include <optional>

#include "io/units/unit_system.h"
#include "io/view/stored_file.h"
#include "io/view/study_groups.h"

namespace pipewave::io {

/// The case's units, unless a system is asked for.
[[nodiscard]] inline UnitSystem units_for(const StoredFile& file, std::optional<bool> us) {
  const bool gas = (is_study(file) ? StoredFile(file.name(), "worst/" + file.texts("design").at(0))
                                         .attribute("scale_height")
                                   : file.attribute("scale_height"))
                       .has_value();
  return us ? UnitSystem(*us, gas) : UnitSystem::from_stored(file.text("shown_units"), gas);
}

}  // namespace pipewave::io
