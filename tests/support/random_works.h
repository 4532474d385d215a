#pragma once

#include <string>

namespace pipewave::testing {

/// A whole rigid-column case: tanks of every shape, joined by pipes, orifices, valves, siphons and
/// switched pumps. No water enters or leaves a `sealed` one.
[[nodiscard]] std::string random_works(unsigned seed, bool sealed);

}  // namespace pipewave::testing
