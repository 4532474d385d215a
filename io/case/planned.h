#pragma once

#include <string_view>

namespace pipewave::io {

/// Whether the case format has this word but the engine lacks it. The scope is the name of a key
/// table for its keys, or `table.key` for a key's keywords.
[[nodiscard]] bool is_planned(std::string_view scope, std::string_view word);

}  // namespace pipewave::io
