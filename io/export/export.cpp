#include "io/export/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "io/export/in_units.h"
#include "io/export/whole_sheets.h"
#include "io/view/study_groups.h"

namespace pipewave::io {
namespace {

/// Where the sheets of one group go.
struct Shelf {
  Workbook& book;
  const UnitSystem& units;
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
  for (const Attribute& stored : attributes) {
    // The case's text can pass the 32767 characters that a cell holds.
    if (stored.name == "case") continue;
    const Attribute attribute = in_units(stored, shelf.units);
    sheet.add(attribute.name);
    std::visit([&](const auto& value) { add_cell(sheet, value); }, attribute.value);
  }
  sheet.close();
}

void export_table(Table stored, const Shelf& shelf) {
  if (stored.columns.empty()) return;
  const Table table = in_units(std::move(stored), shelf.units);
  std::vector<std::string> header;
  header.reserve(table.columns.size());
  for (const Column& column : table.columns)
    header.push_back(with_units(column.name, column.units));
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
  const bool by_parameter = matrix.axes[1] == "parameter";
  const std::vector<std::string> stored =
      by_parameter ? file.texts("parameter_units") : std::vector(ids.size(), matrix.units);
  std::vector<std::string> header{matrix.axes[0] == "time" ? "time [s]" : matrix.axes[0]};
  std::vector<ShownUnit> units;
  for (std::size_t i = 0; i < matrix.columns; ++i) {
    units.push_back(shelf.units.for_values(stored.at(i), by_parameter ? ids.at(i) : matrix.name));
    header.push_back(with_units(ids.at(i), units.back().name));
  }
  Sheet sheet(shelf.book, shelf.prefix + matrix.name, std::move(header), matrix.rows);
  file.scan(matrix, [&](std::size_t row, std::span<const double> values) {
    sheet.add(down.at(row));
    for (std::size_t i = 0; i < values.size(); ++i) sheet.add(units[i].figure(values[i]));
  });
  sheet.close();
}

void export_group(const ResultsView& file, const Shelf& shelf) {
  export_attributes(file, shelf);
  for (const Outline& dataset : file.datasets()) {
    if (dataset.axes.size() == 2) export_matrix(file, dataset, shelf);
  }
  export_table(runs_sheet(file), shelf);
  for (const std::string& name : file.table_names()) {
    // The frames serve only the report's moving line.
    if (!name.starts_with("frame_")) export_table(sheet_of(file, name), shelf);
  }
}

// Names that differ may make one file name, so each has its number in front.
void export_study(const StoredFile& file, Workbook& book, const UnitSystem& units) {
  const auto numbered = [](const std::vector<std::string>& names, const std::string& name) {
    return fmt::format("{}_{}_", std::ranges::find(names, name) - names.begin(), name);
  };
  const std::vector<std::string> designs = file.texts("design");
  const std::vector<std::string> scenarios = file.texts("scenario");
  for (const std::string& design : designs)
    export_group(StoredFile(file.name(), "worst/" + design),
                 {book, units, "worst_" + numbered(designs, design)});
  for (const KeptGroup& run : kept_runs(file))
    export_group(
        StoredFile(file.name(), run.path),
        {book, units, "run_" + numbered(designs, run.design) + numbered(scenarios, run.scenario)});
}

}  // namespace

void export_sheets(const StoredFile& file, Workbook& book, const UnitSystem& units) {
  export_group(file, {book, units, ""});
  if (is_study(file)) export_study(file, book, units);
}

}  // namespace pipewave::io
