#include "io/case/fields/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "io/case/fields/log_rows.h"
#include "io/case/fields/table_columns.h"
#include "io/input/csv_rows.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

constexpr Key kFile{
    .name = "file", .about = "A CSV file, relative to the case", .shape = Key::Shape::text};
constexpr Key kColumns{.name = "columns",
                       .about = "The headers of the columns to read, or their numbers",
                       .shape = Key::Shape::list};
constexpr std::array kFileKeyList{&kFile, &kColumns};

std::string row_pattern(const Key& key) {
  return fmt::format("[{}, {}{}{}]", key.columns[0]->name, key.columns[1]->name,
                     key.columns[2] != nullptr ? ", " : "",
                     key.columns[2] != nullptr ? key.columns[2]->name : "");
}

/// Whether a row below the data is words, such as a date or "Total, 4500", and no mistyped data.
bool is_footer(const Value& row, const Columns& columns) {
  const auto cell = [&](std::size_t i) {
    return columns.positions.at(i) < row.count ? row.children()[columns.positions.at(i)] : Value();
  };
  const std::string_view first = cell(0).text;
  if (is_quantity(cell(0))) return false;
  const bool worded =
      !first.empty() && first.front() != '#' && std::ranges::none_of(first, is_digit);
  return worded || !is_quantity(cell(1));
}

std::span<const Value> without_footer(Fields& fields, std::span<const Value> rows, const Key& key,
                                      const Columns& columns) {
  std::size_t count = rows.size();
  while (count > 1 && is_footer(rows[count - 1], columns)) --count;
  if (count < rows.size())
    fields.note(rows[count].place(), key, "ends above this line, which is taken for a footer");
  return rows.first(count);
}

std::string row_problem(const Value& row, const Key& key, std::size_t count) {
  if (!row.is_list())
    return fmt::format("needs rows such as {}, not {}", row_pattern(key), described(row));
  return fmt::format("needs {} in each row, but this one has {} value{}{}", row_pattern(key),
                     row.count, row.count == 1 ? "" : "s",
                     row.count > count ? "; if a comma marks decimals here, use a point" : "");
}

std::vector<Curve> read_rows(Fields& fields, std::span<const Value> rows, const Key& key,
                             const Columns& columns) {
  bool whole = true;
  const std::size_t last = std::ranges::max(std::span(columns.positions).first(columns.count));
  std::vector<std::vector<Curve::Knot>> knots(columns.count - 1);
  for (const Value& row : rows) {
    if (!row.is_list() || row.count <= last || row.count > columns.most) {
      fields.error(row.place(), key, row_problem(row, key, columns.most));
      whole = false;
      if (!row.is_list() || row.count > columns.most) break;
      continue;
    }
    std::array<double, 3> cells{};
    bool sound = true;
    for (std::size_t i = 0; i < columns.count; ++i) {
      const auto cell = fields.quantity(row.children()[columns.positions[i]], *key.columns[i],
                                        columns.notations[i]);
      sound = sound && cell.has_value();
      cells[i] = cell.value_or(0);
    }
    whole = whole && sound;
    if (!sound) continue;
    const auto repeats = [&](std::size_t i) { return knots[i - 1].back().y == cells[i]; };
    if (!knots[0].empty() && cells[0] == knots[0].back().x && repeats(1) &&
        repeats(columns.count - 1))
      continue;
    if (!knots[0].empty() && cells[0] <= knots[0].back().x) {
      const Value& first = row.children()[columns.positions[0]];
      fields.error(first.place(), key,
                   fmt::format("needs its {} to rise from row to row, but {} does not",
                               key.columns[0]->name, described(first)));
      return {};
    }
    for (std::size_t i = 1; i < columns.count; ++i) knots[i - 1].push_back({cells[0], cells[i]});
  }
  if (!whole) return {};
  return {std::make_move_iterator(knots.begin()), std::make_move_iterator(knots.end())};
}

}  // namespace

extern constexpr KeyTable kTableFileKeys{"table", kFileKeyList};

std::vector<Curve> read_table(Fields& fields, const Value& value, const Key& key,
                              const Subject& owner) {
  if (value.is_list() && value.count > 0)
    return read_rows(fields, value.children(), key, Columns(key, fields.notation()));
  if (!value.is_map()) {
    fields.error(
        value.place(), key,
        fmt::format("must be rows such as [{}, ...], or {{file: name.csv}}", row_pattern(key)));
    return {};
  }
  Context& context = fields.context();
  const bool lists = std::exchange(context.lists_inputs, false);
  Fields source(context, &value, kTableFileKeys, {.kind = key.name, .owner = &owner});
  const std::optional<std::string_view> name =
      source.require(kFile) ? source.text(kFile) : std::nullopt;
  context.lists_inputs = lists;
  const std::span<const Value> chosen = source.items(kColumns);
  if (source.ok() && source.has(kColumns) && chosen.size() != Columns(key, {}).count)
    source.error(kColumns, "must name one column for each of " + row_pattern(key));
  if (!name || !source.ok()) return {};
  try {
    const CsvTable& csv = context.document.csv(*name, source.place(kFile));
    note_code_page(context, *csv.rows.source);
    const std::optional<Columns> columns = find_columns(fields, csv, key, chosen);
    if (!columns) return {};
    if (key.is_log || is_stamped(csv.rows.children(), key, *columns))
      return read_log(fields, csv.rows.children(), key, *columns);
    return read_rows(fields, without_footer(fields, csv.rows.children(), key, *columns), key,
                     *columns);
  } catch (const InputError& error) {
    context.errors.add_finished(source.place(kFile), error.what());
    return {};
  }
}

}  // namespace pipewave::io
