#pragma once

#include <algorithm>

namespace pipewave {

/// A later peak must pass an earlier one by this much to take its time, so that rounding error does
/// not choose among equal peaks.
inline constexpr double kNewRecord = 1e-9;

/// The range of one value over a run.
struct Extreme {
  double initial = 0;
  double highest = 0;
  double lowest = 0;
  double time_of_highest = 0;
  double time_of_lowest = 0;

  [[nodiscard]] static Extreme of(double value) { return {value, value, value}; }

  void include(double time, double value) {
    if (value > highest + kNewRecord) time_of_highest = time;
    if (value < lowest - kNewRecord) time_of_lowest = time;
    highest = std::max(highest, value);
    lowest = std::min(lowest, value);
  }
};

}  // namespace pipewave
