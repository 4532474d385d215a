// From a user's KEY=VALUE words to a worked calculation. Mistakes throw InputError.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "models/calc/calculation.h"

namespace pipewave::io {

struct Worksheet {
  calc::Sheet sheet;
  std::optional<std::size_t> solved;  // the input that was found
};

[[nodiscard]] const calc::Calculation& find_calculation(std::string_view name);
[[nodiscard]] Worksheet work_out(const calc::Calculation& calculation,
                                 std::span<const std::string> arguments);

}  // namespace pipewave::io
