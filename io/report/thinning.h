// Fewer points for a history, with its peaks left in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pipewave::io {

struct Sample {
  std::uint32_t row = 0;
  float prominence = 0;  // how far the curve moves if it, and all that are less prominent, go
  double value = 0;
};

/// Takes a series row by row. Of each history it keeps the first and last value, and the highest
/// and lowest in each stretch of rows.
class PeakKeeper {
 public:
  PeakKeeper(std::size_t rows, std::size_t columns, std::size_t stretches);

  void add(std::size_t row, std::span<const double> values);
  /// By column. A history that is not finite before its last row is unknown, and has no samples.
  [[nodiscard]] std::vector<std::vector<Sample>> finish() &&;

 private:
  std::size_t rows_;
  std::size_t stretch_;
  std::vector<Sample> highest_, lowest_;
  std::vector<char> unknown_;
  std::vector<std::vector<Sample>> kept_;
};

/// Sets the prominences by Douglas and Peucker's rule, in units of `scale`. Those of the ends, the
/// highest and the lowest are infinite.
void rank_samples(std::span<Sample> history, std::span<const double> times, double scale);

}  // namespace pipewave::io
