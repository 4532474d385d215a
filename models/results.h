// What a solver hands over, in terms that know no file format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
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

  [[nodiscard]] std::size_t row_width() const;
};

/// Receives the time series as a run makes them.
class Recorder {
 public:
  virtual ~Recorder() = default;
  /// Called once, when the input has proved good and the starting state is known.
  virtual void begin(const Layout& layout) = 0;
  virtual void record(double time, std::span<const double> row) = 0;
};

struct Column {
  std::string name;
  std::string units;
  std::string long_name;
  std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::string>> values;
};

/// Columns of one length. The accessors throw std::out_of_range for a missing column.
struct Table {
  std::string name;
  std::vector<Column> columns;

  [[nodiscard]] const Column* find(std::string_view column) const;
  [[nodiscard]] const std::vector<double>& numbers(std::string_view column) const;
  [[nodiscard]] const std::vector<std::int64_t>& integers(std::string_view column) const;
  [[nodiscard]] const std::vector<std::string>& texts(std::string_view column) const;
};

struct Attribute {
  std::string name;
  std::variant<double, std::int64_t, std::string> value;
};

enum class Status { complete, interrupted, failed };

/// Everything about a run except its time series. It covers the time reached, whatever the status.
struct Outcome {
  Status status = Status::complete;
  std::string failure;  // the cause, when failed
  double end_time = 0;
  std::vector<Table> tables;
  std::vector<Attribute> attributes;
  std::vector<std::string> warnings;  // reasons to doubt the numbers
  std::vector<std::string> notes;     // choices made for the user, such as the grid's adjustments

  [[nodiscard]] const Table* table(std::string_view name) const;
  [[nodiscard]] const Attribute* attribute(std::string_view name) const;
};

}  // namespace pipewave
