// The time series of a run, which leave it row by row.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace pipewave {

/// The recorded ids of one kind, such as `node` or `valve`.
struct Axis {
  std::string name;
  std::vector<std::string> ids;
};

/// A quantity with one value for each id of an axis, in every row.
struct Series {
  std::string name;
  std::string units;
  std::string long_name;
  std::size_t axis = 0;  // index into Layout::axes
};

/// A row holds the values of each series in turn. No axis is empty.
struct Layout {
  std::vector<Axis> axes;
  std::vector<Series> series;
  std::size_t expected_rows = 1;  // an estimate, for sizing buffers
  bool may_stop_early = false;

  [[nodiscard]] std::size_t row_width() const {
    std::size_t width = 0;
    for (const Series& one : series) width += axes[one.axis].ids.size();
    return width;
  }
  [[nodiscard]] double expected_bytes() const {
    return sizeof(double) * static_cast<double>(expected_rows) *
           static_cast<double>(row_width() + 1);
  }
};

/// Receives the time series as a run makes them.
class Recorder {
 public:
  virtual ~Recorder() = default;
  /// Called when the input has proved good and the starting state is known. A run that is refined
  /// calls it again, which drops the rows so far unless it throws InputError.
  virtual void begin(const Layout& layout) = 0;
  virtual void record(double time, std::span<const double> row) = 0;
};

/// For a run whose rows are not wanted.
class NoRows final : public Recorder {
 public:
  void begin(const Layout& /*layout*/) override {}
  void record(double /*time*/, std::span<const double> /*row*/) override {}
};

}  // namespace pipewave
