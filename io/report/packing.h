// Arrays in the page's JSON. page/data.js unpacks them.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>

#include "models/results/table.h"

namespace pipewave::io {

[[nodiscard]] std::string base64(std::string_view bytes);
/// `{"f64": base64}`, or `{"f32": base64}` if `brief`.
[[nodiscard]] nlohmann::json packed(std::span<const double> numbers, bool brief = false);
/// `{"rows": all that there are, "columns": [{"name", "units", "values"}]}` with the rows chosen.
[[nodiscard]] nlohmann::json packed(const Table& table, std::span<const std::size_t> rows);

}  // namespace pipewave::io
