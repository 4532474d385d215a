#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace pipewave {

/// The `name` of each row of a constant table.
template <const auto& kRows>
[[nodiscard]] std::span<const std::string_view> names_in() {
  static constexpr auto kNames = [] {
    std::array<std::string_view, kRows.size()> names;
    std::ranges::transform(kRows, names.begin(), [](const auto& row) { return row.name; });
    return names;
  }();
  return kNames;
}

}  // namespace pipewave
