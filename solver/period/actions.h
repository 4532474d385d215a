// What controls and rules do to a link, by EPANET's rules.
#pragma once

#include <optional>

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// A link that its seat or its own law has shut counts as closed.
[[nodiscard]] Posture posture_of(const Component& link);
/// A pump's speed, which is 0 while it is closed; or a valve's setting, while that is in force.
[[nodiscard]] std::optional<double> setting_of(const Component& link, Quantity setting);

/// Whether the link has been told otherwise.
[[nodiscard]] bool would_change(const Plant& plant, const Action& action);
/// Carries out an action, and returns what it changed, if anything. Opening a pump gives it its
/// rated speed, a speed of 0 closes it, and opening a valve ends its regulation.
std::optional<Quantity> carry_out(Plant& plant, const Action& action);

}  // namespace pipewave::solver
