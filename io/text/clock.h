// Times as loggers stamp them.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace pipewave::io {

struct Stamp {
  std::optional<std::array<int, 3>> date;  // in the order written
  double seconds = 0;                      // of the day, less any zone's offset
  double wraps_at = 86400;                 // an hour, for the mm:ss.0 of a spreadsheet
};

/// Such as `2026-03-14 10:15:00.020`, `3/14/2026 10:15:00 AM`, `14.03.2026 10:15` or `10:15:00,5`.
[[nodiscard]] std::optional<Stamp> parse_stamp(std::string_view text);

/// Seconds since the first. Where day and month could be either, the shorter record is taken. Empty
/// if no reading of the dates is possible.
[[nodiscard]] std::vector<double> elapsed(std::span<const Stamp> stamps);

}  // namespace pipewave::io
