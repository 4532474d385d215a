#pragma once

#include <string>

namespace pipewave::io {

/// Makes UTF-8 of as much of the text as is in that encoding, as iconv names it. Returns what was
/// left over.
[[nodiscard]] std::string convert_to_utf8(std::string& text, const char* encoding);

}  // namespace pipewave::io
