// Results under the names that users see, in terms that know no file format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pipewave {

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

/// All that is stored of a run or a study, except its time series.
struct Outcome {
  Status status = Status::complete;
  std::string failure;  // the cause, when failed
  std::vector<Table> tables;
  std::vector<Attribute> attributes;
  std::vector<std::string> warnings;  // reasons to doubt the numbers
  std::vector<std::string> notes;     // choices made for the user, such as the grid's adjustments

  [[nodiscard]] const Table* table(std::string_view name) const;
  [[nodiscard]] const Attribute* attribute(std::string_view name) const;
};

}  // namespace pipewave
