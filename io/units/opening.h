#pragma once

#include "io/units/units.h"

namespace pipewave::io {

/// A share of the travel, or an angle of which 90° is open.
extern const Measure kOpeningShare;

}  // namespace pipewave::io
