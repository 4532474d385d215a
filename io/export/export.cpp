#include "io/export/export.h"

#include <fmt/format.h>

#include <type_traits>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

std::string with_units(const std::string& title, const std::string& units) {
  if (units.empty()) return title;
  return fmt::format("{} [{}]", title, units == "1" ? "-" : units);
}

template <class Cell>
void add_cell(Sheet& sheet, const Cell& cell) {
  if constexpr (std::is_arithmetic_v<Cell>) {
    sheet.add(static_cast<double>(cell));
  } else {
    sheet.add(cell);
  }
}

void export_attributes(const ResultsView& file, Workbook& book) {
  const std::vector<Attribute> attributes = file.attributes();
  Sheet sheet(book, "about", {"attribute", "value"}, attributes.size());
  for (const Attribute& attribute : attributes) {
    // The case's text can pass the 32767 characters that a cell holds.
    if (attribute.name == "case") continue;
    sheet.add(attribute.name);
    std::visit([&](const auto& value) { add_cell(sheet, value); }, attribute.value);
  }
  sheet.close();
}

/// A column that counts the rows of another table is of no use in a sheet: it gives way to the ids.
void name_the_rows(const ResultsView& file, Column& column) {
  constexpr std::array<std::array<const char*, 3>, 3> kIndices{
      {{"link", "pipes/id", "pipe"},
       {"node_index", "extremes/id", "node"},
       {"pump_index", "pumps/id", "pump"}}};
  const auto* rows = std::get_if<std::vector<std::int64_t>>(&column.values);
  for (const auto& [name, source, title] : kIndices) {
    if (rows == nullptr || column.name != name) continue;
    const std::vector<std::string> ids = file.texts(source);
    std::vector<std::string> named;
    named.reserve(rows->size());
    for (const std::int64_t row : *rows) named.push_back(ids.at(row));
    column = {title, "", "", std::move(named)};
    return;
  }
}

void export_table(const Table& table, Workbook& book) {
  if (table.columns.empty()) return;
  std::vector<std::string> header;
  header.reserve(table.columns.size());
  for (const Column& column : table.columns) {
    const bool by_limit = column.name == "allowed" || column.name == "reached";
    header.push_back(with_units(column.name, by_limit ? "Pa or m/s" : column.units));
  }
  const std::size_t rows = rows_of(table.columns[0]);
  Sheet sheet(book, table.name, std::move(header), rows);
  for (std::size_t row = 0; row < rows; ++row) {
    for (const Column& column : table.columns)
      std::visit([&](const auto& cells) { add_cell(sheet, cells.at(row)); }, column.values);
  }
  sheet.close();
}

void export_matrix(const ResultsView& file, const Outline& matrix, Workbook& book) {
  const std::vector<double> down = file.numbers(matrix.axes[0]);
  const std::vector<std::string> ids = file.texts(matrix.axes[1]);
  const std::vector<std::string> units = matrix.axes[1] == "parameter"
                                             ? file.texts("parameter_units")
                                             : std::vector(ids.size(), matrix.units);
  std::vector<std::string> header{matrix.axes[0] == "time" ? "time [s]" : matrix.axes[0]};
  for (std::size_t i = 0; i < matrix.columns; ++i)
    header.push_back(with_units(ids.at(i), units.at(i)));
  Sheet sheet(book, matrix.name, std::move(header), matrix.rows);
  file.scan(matrix, [&](std::size_t row, std::span<const double> values) {
    sheet.add(down.at(row));
    for (const double value : values) sheet.add(value);
  });
  sheet.close();
}

}  // namespace

void export_sheets(const ResultsView& file, Workbook& book) {
  export_attributes(file, book);
  Table runs{"runs"};
  for (const Outline& dataset : file.datasets()) {
    if (dataset.axes.size() == 2) export_matrix(file, dataset, book);
    if (dataset.name == "run" || dataset.axes == std::vector<std::string>{"run"})
      runs.columns.push_back(file.column(dataset.name));
  }
  export_table(runs, book);
  for (const std::string& name : file.table_names()) {
    Table table = file.table(name);
    for (Column& column : table.columns) name_the_rows(file, column);
    export_table(table, book);
  }
}

}  // namespace pipewave::io
