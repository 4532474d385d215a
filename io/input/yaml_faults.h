// Causes of broken YAML that the parser passes over, or reports in its own terms.
#pragma once

#include <cstddef>
#include <string_view>

#include "io/text/source.h"

namespace pipewave::io {

/// Where the quote at `open` closes; npos if it never does.
[[nodiscard]] std::size_t closing_quote(std::string_view text, std::size_t open);

/// Throws InputError if the line of `place` is indented with anything but plain spaces.
void check_indentation(Place place);

/// Throws InputError for a tag that would change what its value means.
void check_tag(Place place, std::string_view tag);

[[noreturn]] void refuse_open_quote(Place quote);
[[noreturn]] void refuse_nesting(Place place);

/// Throws the likeliest cause of the parser's `complaint` at `place`. All went well up to the
/// value at `last_value`.
[[noreturn]] void refuse_syntax(Place place, std::size_t last_value, std::string_view complaint);

}  // namespace pipewave::io
