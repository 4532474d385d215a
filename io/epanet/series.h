// The sections [PATTERNS] and [CURVES].
#pragma once

#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/epanet/file.h"

namespace pipewave::io::epanet {

/// A row of a curve, in the file's units.
struct Point {
  double x = 0;
  double y = 0;
  std::string_view x_word;
  std::string_view y_word;
};

class Series {
 public:
  /// Adds `patterns` to the top level.
  Series(File& file, Children& top);

  [[nodiscard]] bool has_pattern(std::string_view id) const { return patterns_.contains(id); }
  /// The word as the name of a pattern. An unknown one is reported.
  [[nodiscard]] Value pattern(std::string_view word) const;
  /// Empty, and reported, if there is no such curve.
  [[nodiscard]] std::span<const Point> curve(std::string_view word) const;
  [[nodiscard]] Value table(std::span<const Point> points, const FileUnit& x, const FileUnit& y,
                            std::string_view word) const;

 private:
  void read_patterns(Children& top);

  File& file_;
  std::unordered_map<std::string_view, std::size_t> patterns_;  // their order in the file
  std::unordered_map<std::string_view, std::vector<Point>> curves_;
};

}  // namespace pipewave::io::epanet
