// Paths such as `links.main.diameter`, which name any value of a case.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/input/arena.h"

namespace pipewave::io {

/// A tree like `root` with `value` at `path`; a null removes what is there. Only the lists and
/// maps along the path are copied. `path` is written at `written_at` in the value's source.
/// Throws InputError.
[[nodiscard]] Value with_value(Arena& arena, const Value& root, std::string_view path,
                               const Value& value, std::uint32_t written_at = 0);

/// The "=" that ends the path of `PATH=VALUE`: the first that is no part of an id. npos if none.
[[nodiscard]] std::size_t end_of_path(const Value& root, std::string_view assignment);

}  // namespace pipewave::io
