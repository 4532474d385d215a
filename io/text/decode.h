// The one way from bytes to text, for every kind of input.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "io/text/source.h"

namespace pipewave::io {

inline constexpr std::size_t kLargestInput = std::size_t{128} << 20U;  // bytes

/// Makes UTF-8 of any common encoding, unifies the line ends and drops padding after the end.
/// Throws InputError for what is not text.
[[nodiscard]] Source decode(std::string bytes, std::string name, Source::Kind kind);

/// Reads and decodes a file. If it cannot be read, the InputError points at `named_at`.
[[nodiscard]] Source read_source(const std::filesystem::path& file, Source::Kind kind,
                                 std::optional<Place> named_at = std::nullopt);

}  // namespace pipewave::io
