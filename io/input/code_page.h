#pragma once

#include <string>
#include <string_view>

namespace pipewave::io {

/// The likeliest legacy encoding of text that is not Unicode, as iconv names it.
[[nodiscard]] std::string guess_code_page(std::string_view bytes);

}  // namespace pipewave::io
