#pragma once

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Whether the event would leave its setting as it is now.
[[nodiscard]] bool changes_nothing(const Plant& plant, const Event& event);

/// Whether it would move no water either because of that, or because its link stays closed. The
/// event may be on the opening of a pipe that has no valve yet.
[[nodiscard]] bool is_idle(const Plant& plant, const Event& event);

}  // namespace pipewave::solver
