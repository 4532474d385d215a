// Where yaml-cpp's reading of escapes falls short.
#pragma once

#include <string>
#include <string_view>

namespace pipewave::io {

/// JSON writes a character beyond U+FFFF as two escapes, such as \ud83d\udca7, which yaml-cpp
/// refuses. This makes escapes of private characters of them, byte for byte. True if there were
/// any.
bool disguise_surrogates(std::string& text);
/// A scalar of such a text, as it was meant.
[[nodiscard]] std::string undisguised(std::string scalar, bool double_quoted);

/// yaml-cpp turns the escapes \_ and \N into lone bytes of Latin-1.
[[nodiscard]] std::string with_whole_characters(std::string_view scalar);

}  // namespace pipewave::io
