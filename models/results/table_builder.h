#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "models/results/table.h"

namespace pipewave {

/// Adds columns to a table, each from a function of the row.
class TableBuilder {
 public:
  TableBuilder(Table& table, std::size_t rows) : table_(table), rows_(rows) {}

  template <class Cell>
  void add(std::string_view name, std::string_view units, std::string_view long_name,
           const Cell& cell) const {
    std::vector<std::invoke_result_t<Cell, std::size_t>> values;
    values.reserve(rows_);
    for (std::size_t row = 0; row < rows_; ++row) values.push_back(cell(row));
    table_.columns.push_back(
        {std::string(name), std::string(units), std::string(long_name), std::move(values)});
  }

 private:
  Table& table_;
  std::size_t rows_;
};

}  // namespace pipewave
