#pragma once

#include <string_view>

namespace pipewave {

/// The library's release, as MAJOR.MINOR.PATCH.
[[nodiscard]] std::string_view version();

}  // namespace pipewave
