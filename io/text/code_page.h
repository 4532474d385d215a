#pragma once

#include <string>
#include <string_view>

namespace pipewave::io {

/// The likeliest legacy encoding of text that is not Unicode, as iconv names it.
[[nodiscard]] std::string guess_code_page(std::string_view bytes);

struct Source;
/// Says which encoding was guessed. It continues a sentence about the file.
[[nodiscard]] std::string code_page_note(const Source& source);

}  // namespace pipewave::io
