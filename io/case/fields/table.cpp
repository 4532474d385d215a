#include "io/case/fields/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "io/input/csv.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

constexpr Key kFile{
    .name = "file", .about = "A CSV file, relative to the case", .shape = Key::Shape::text};
constexpr std::array kFileKeyList{&kFile};

/// Where a row holds the table's columns, and how they are written.
struct Columns {
  Columns(const Key& key, const Notation& notation)
      : count(key.columns[2] != nullptr ? 3 : 2),
        most(count),
        notations{notation, notation, notation} {}

  std::size_t count;
  std::size_t most;  // cells in a row
  std::array<Notation, 3> notations;
  std::array<std::size_t, 3> positions{0, 1, 2};
};

std::string row_pattern(const Key& key) {
  return fmt::format("[{}, {}{}{}]", key.columns[0]->name, key.columns[1]->name,
                     key.columns[2] != nullptr ? ", " : "",
                     key.columns[2] != nullptr ? key.columns[2]->name : "");
}

/// Takes a column's unit from a header cell: `flow [L/s]`, `flow (L/s)`, `flow, L/s` or `flow_lps`.
/// In a row below the names, the cell may be the unit alone.
void read_unit(Fields& fields, const Value& cell, const Key& column, bool unit_row,
               Notation& notation) {
  const std::string_view text = cell.text;
  const auto fit = [&](std::string_view unit) {
    const std::optional<Unit> fitted = fit_unit(trimmed(unit), fields.measure_of(column), notation);
    if (fitted) notation.bare_unit = fitted;
    return fitted.has_value();
  };
  const auto insist = [&](std::string_view unit) {
    if (trimmed(unit).empty() || fit(unit)) return;
    fields.error(cell.place(), column, unit_problem(trimmed(unit), fields.measure_of(column)));
  };
  const std::size_t square = text.find('[');
  const std::size_t round = text.find('(');
  if (square != kNone) {
    insist(text.substr(square + 1, text.find(']', square) - square - 1));
  } else if (round != kNone) {
    insist(text.substr(round + 1, text.rfind(')') - round - 1));
  } else if (const std::size_t comma = text.rfind(','); comma != kNone) {
    insist(text.substr(comma + 1));
  } else if (!((unit_row || text.size() > 1 || text == "%") && fit(text))) {
    // Without brackets, only words that fit are taken for a unit; a lone letter is a symbol.
    std::size_t gap = text.find_first_of(" _/\n");
    while (gap != kNone && !fit(text.substr(gap + 1))) gap = text.find_first_of(" _\n", gap + 1);
  }
}

/// The position of the one header cell that bears the column's name.
std::optional<std::size_t> find_column(const Value& names, const Key& column) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < names.count; ++i) {
    const std::string_view text = names.children()[i].text;
    if (!same_word(text.substr(0, text.find_first_of(" _[(,/")), column.name)) continue;
    if (found) return std::nullopt;
    found = i;
  }
  return found;
}

/// Columns go by name if the header names them all, and else by position.
Columns read_headers(Fields& fields, const CsvTable& csv, const Key& key) {
  Notation notation = fields.notation();
  notation.mark = csv.mark;
  Columns columns(key, notation);
  if (csv.headers.empty()) return columns;
  const Value& names = csv.headers.front();
  std::array<std::size_t, 3> named{};
  for (std::size_t i = 0; i < columns.count; ++i)
    named[i] = find_column(names, *key.columns[i]).value_or(kNone);
  if (std::ranges::max(named) != kNone) {
    columns.positions = named;
    columns.most = names.count;
  } else if (columns.count == 2 && (named[0] == 1 || named[1] == 0)) {
    columns.positions = {1, 0};
  }
  for (std::size_t i = 0; i < columns.count; ++i) {
    for (const Value& row : csv.headers) {
      if (columns.positions[i] >= row.count) continue;
      read_unit(fields, row.children()[columns.positions[i]], *key.columns[i], &row != &names,
                columns.notations[i]);
    }
  }
  return columns;
}

std::string row_problem(const Value& row, const Key& key, std::size_t count) {
  if (!row.is_list())
    return fmt::format("needs rows such as {}, not {}", row_pattern(key), described(row));
  const bool file = row.source->kind == Source::Kind::table_file;
  return fmt::format("needs {} in each row, but this one has {} value{}{}{}", row_pattern(key),
                     row.count, row.count == 1 ? "" : "s",
                     row.count > count ? "; if a comma marks decimals here, use a point" : "",
                     row.count > count && file
                         ? "; to skip other columns, give these their names in a header"
                         : "");
}

std::vector<Curve> read_rows(Fields& fields, const Value& rows, const Key& key,
                             const Columns& columns) {
  const std::size_t last = std::ranges::max(std::span(columns.positions).first(columns.count));
  std::vector<std::vector<Curve::Knot>> knots(columns.count - 1);
  for (const Value& row : rows.children()) {
    if (!row.is_list() || row.count <= last || row.count > columns.most) {
      fields.error(row.place(), key, row_problem(row, key, columns.count));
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
    if (!sound) continue;
    if (!knots[0].empty() && cells[0] <= knots[0].back().x) {
      const Value& first = row.children()[columns.positions[0]];
      fields.error(first.place(), key,
                   fmt::format("needs its {} to rise from row to row, but {} does not",
                               key.columns[0]->name, described(first)));
      return {};
    }
    for (std::size_t i = 1; i < columns.count; ++i) knots[i - 1].push_back({cells[0], cells[i]});
  }
  if (knots[0].size() != rows.count) return {};
  return {std::make_move_iterator(knots.begin()), std::make_move_iterator(knots.end())};
}

}  // namespace

extern constexpr KeyTable kTableFileKeys{"table", kFileKeyList};

std::vector<Curve> read_table(Fields& fields, const Value& value, const Key& key,
                              const Subject& owner) {
  if (value.is_list() && value.count > 0)
    return read_rows(fields, value, key, Columns(key, fields.notation()));
  if (!value.is_map()) {
    fields.error(key, fmt::format("must be rows such as [{}, ...], or {{file: name.csv}}",
                                  row_pattern(key)));
    return {};
  }
  Context& context = fields.context();
  Fields source(context, &value, kTableFileKeys, {.kind = key.name, .owner = &owner});
  const std::optional<std::string_view> name =
      source.require(kFile) ? source.text(kFile) : std::nullopt;
  if (!name) return {};
  try {
    const CsvTable& csv = context.document.csv(*name, source.place(kFile));
    note_code_page(context, *csv.rows.source);
    return read_rows(fields, csv.rows, key, read_headers(fields, csv, key));
  } catch (const InputError& error) {
    context.errors.add_finished(source.place(kFile), error.what());
    return {};
  }
}

}  // namespace pipewave::io
