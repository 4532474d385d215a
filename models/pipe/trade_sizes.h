// Steel pipe by ASME B36.10M and B36.19M. docs/reference/pipes.md credits the table.
#pragma once

#include <array>
#include <span>
#include <string_view>

namespace pipewave {

inline constexpr std::array<std::string_view, 15> kSchedules{"5s",  "10s", "10",  "20",  "30",
                                                             "40",  "60",  "80",  "100", "120",
                                                             "140", "160", "std", "xs",  "xxs"};

struct NominalSize {
  double nps = 0;
  double dn = 0;
  double outside = 0;                             // mm
  std::array<double, kSchedules.size()> walls{};  // mm; 0 where the schedule lacks this size
};

[[nodiscard]] std::span<const NominalSize> nominal_sizes();

}  // namespace pipewave
