#include "io/export/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "io/text/text.h"
#include "io/view/study_groups.h"

namespace pipewave::io {
namespace {

/// Where the sheets of one group go.
struct Shelf {
  Workbook& book;
  std::string prefix;
};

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

void export_attributes(const ResultsView& file, const Shelf& shelf) {
  const std::vector<Attribute> attributes = file.attributes();
  Sheet sheet(shelf.book, shelf.prefix + "about", {"attribute", "value"}, attributes.size());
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

void export_table(const Table& table, const Shelf& shelf) {
  if (table.columns.empty()) return;
  std::vector<std::string> header;
  header.reserve(table.columns.size());
  for (const Column& column : table.columns) {
    const bool by_limit = column.name == "allowed" || column.name == "reached";
    header.push_back(with_units(column.name, by_limit ? "Pa or m/s" : column.units));
  }
  const std::size_t rows = rows_of(table.columns[0]);
  Sheet sheet(shelf.book, shelf.prefix + table.name, std::move(header), rows);
  for (std::size_t row = 0; row < rows; ++row) {
    for (const Column& column : table.columns)
      std::visit([&](const auto& cells) { add_cell(sheet, cells.at(row)); }, column.values);
  }
  sheet.close();
}

void export_matrix(const ResultsView& file, const Outline& matrix, const Shelf& shelf) {
  const std::vector<double> down = file.numbers(matrix.axes[0]);
  const std::vector<std::string> ids = file.texts(matrix.axes[1]);
  const std::vector<std::string> units = matrix.axes[1] == "parameter"
                                             ? file.texts("parameter_units")
                                             : std::vector(ids.size(), matrix.units);
  std::vector<std::string> header{matrix.axes[0] == "time" ? "time [s]" : matrix.axes[0]};
  for (std::size_t i = 0; i < matrix.columns; ++i)
    header.push_back(with_units(ids.at(i), units.at(i)));
  Sheet sheet(shelf.book, shelf.prefix + matrix.name, std::move(header), matrix.rows);
  file.scan(matrix, [&](std::size_t row, std::span<const double> values) {
    sheet.add(down.at(row));
    for (const double value : values) sheet.add(value);
  });
  sheet.close();
}

void export_group(const ResultsView& file, const Shelf& shelf) {
  export_attributes(file, shelf);
  Table runs{"runs"};
  for (const Outline& dataset : file.datasets()) {
    if (dataset.axes.size() == 2) export_matrix(file, dataset, shelf);
    if (dataset.name == "run" || dataset.axes == std::vector<std::string>{"run"})
      runs.columns.push_back(file.column(dataset.name));
  }
  export_table(runs, shelf);
  for (const std::string& name : file.table_names()) {
    Table table = file.table(name);
    for (Column& column : table.columns) name_the_rows(file, column);
    export_table(table, shelf);
  }
}

// Names that differ may make one file name, so each has its number in front.
void export_study(const StoredFile& file, Workbook& book) {
  const auto numbered = [](const std::vector<std::string>& names, const std::string& name) {
    return fmt::format("{}_{}_", std::ranges::find(names, name) - names.begin(), name);
  };
  const std::vector<std::string> designs = file.texts("design");
  const std::vector<std::string> scenarios = file.texts("scenario");
  for (const std::string& design : designs)
    export_group(StoredFile(file.name(), "worst/" + design),
                 {book, "worst_" + numbered(designs, design)});
  for (const KeptGroup& run : kept_runs(file))
    export_group(StoredFile(file.name(), run.path), {book, "run_" + numbered(designs, run.design) +
                                                               numbered(scenarios, run.scenario)});
}

}  // namespace

void export_sheets(const StoredFile& file, Workbook& book) {
  export_group(file, {book, ""});
  if (is_study(file)) export_study(file, book);
}

}  // namespace pipewave::io
