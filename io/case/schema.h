#pragma once

#include <string>

namespace pipewave::io {

/// The reader's key tables as a JSON Schema, draft 7.
[[nodiscard]] std::string json_schema();

}  // namespace pipewave::io
