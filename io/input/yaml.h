#pragma once

#include <cstddef>

#include "io/input/arena.h"

namespace pipewave::io {

inline constexpr std::size_t kDeepestNesting = 64;
/// The most values that aliases may repeat, counting all that lies inside them.
inline constexpr std::size_t kMostAliasedValues = 5'000'000;

/// The YAML in a source that `arena` keeps, from byte `start` on. Aliases and merge keys are
/// resolved; repeated keys stay, for the reader to report. Throws InputError.
[[nodiscard]] Value parse_yaml(Arena& arena, const Source& source, std::size_t start = 0);

}  // namespace pipewave::io
