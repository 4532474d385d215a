#include "io/input/csv.h"

#include <algorithm>
#include <span>

#include "io/input/csv_rows.h"
#include "io/text/clock.h"
#include "io/text/text.h"
#include "io/units/units.h"

namespace pipewave::io {
namespace {

bool is_filled(const Value& cell) { return !cell.text.empty(); }

std::ptrdiff_t count_numbers(const Value& row) {
  const auto numbers = std::ranges::count_if(row.children(), is_quantity);
  // A time stamp alone is as likely to be a title.
  const bool stamped = row.count > 1 && !is_quantity(row.children().front()) &&
                       parse_stamp(row.children().front().text);
  return numbers + (stamped ? 1 : 0);
}

/// Where the data begins. A row with one bad cell is data, to be reported and not passed over as
/// a title, unless a header follows it.
std::size_t first_data_row(const std::vector<Value>& rows) {
  std::size_t first = rows.size();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto filled = std::ranges::count_if(rows[i].children(), is_filled);
    const auto numbers = count_numbers(rows[i]);
    if (numbers > 0) first = std::min(first, i);
    const bool goes_on = i + 1 < rows.size() && count_numbers(rows[i + 1]) > 1;
    if (numbers > 1 && (numbers == filled || goes_on)) break;
    if (numbers == 0 && filled > 1) first = rows.size();
  }
  return first;
}

/// The mark that some cell can only be using. A point outweighs a comma.
DecimalMark decimal_mark(std::span<const Value> rows) {
  DecimalMark found = DecimalMark::unknown;
  for (const Value& row : rows) {
    for (const Value& cell : row.children()) {
      const DecimalMark mark = parse_number(cell.text).mark;
      if (mark == DecimalMark::unknown || !is_quantity(cell)) continue;
      if (mark == DecimalMark::point) return mark;
      found = mark;
    }
  }
  return found;
}

bool is_unit_row(const Value& row) {
  return std::ranges::all_of(row.children(), [](const Value& cell) {
    const std::string_view text = cell.text;
    return text.empty() || text.front() == '[' || text.front() == '(' || parse_unit(text) ||
           parse_unit(text.substr(0, text.find_first_of(" _([")));
  });
}

/// The rows above the data that head its columns: one of names, perhaps one of units, and below
/// that, in a logger's file, one on how it sampled.
std::size_t count_headers(std::span<const Value> above) {
  // A lone cell in the first column is a title.
  const auto is_wide = [&](std::size_t up) {
    return above.size() >= up && above[above.size() - up].count > 1;
  };
  if (!is_wide(1)) return 0;
  if (is_wide(2) && is_unit_row(above.back())) return 2;
  const auto has_unit = [](const Value& cell) {
    return cell.text.size() > 1 && parse_unit(cell.text);
  };
  if (!is_wide(2) || above[above.size() - 2].count < above.back().count ||
      std::ranges::none_of(above[above.size() - 2].children(), has_unit))
    return 1;
  return is_wide(3) ? 3 : 2;
}

void drop_empty_columns(Arena& arena, std::span<Value> rows) {
  std::vector<bool> used;
  for (const Value& row : rows) {
    used.resize(std::max<std::size_t>(used.size(), row.count));
    for (std::size_t i = 0; i < row.count; ++i) used[i] = used[i] || is_filled(row.children()[i]);
  }
  if (std::find(used.begin(), used.end(), false) == used.end()) return;
  std::vector<Value> kept;
  for (Value& row : rows) {
    kept.clear();
    for (std::size_t i = 0; i < row.count; ++i) {
      if (used[i]) kept.push_back(row.children()[i]);
    }
    row = arena.refilled(row, kept);
  }
}

}  // namespace

CsvTable parse_csv(Arena& arena, const Source& source) {
  auto [rows, separator] = split_rows(arena, source);
  const std::size_t first = first_data_row(rows);
  if (first == rows.size()) {
    refuse({&source, 0}, rows.empty() ? "the table is empty"
                                      : "the table has no row of numbers; separate its columns "
                                        "with commas, semicolons, tabs or spaces");
  }
  const std::span<Value> above = std::span(rows).first(first);
  const std::span<Value> headers = above.last(count_headers(above));
  const std::span<Value> titles = above.first(first - headers.size());
  const std::span<Value> data = std::span(rows).subspan(first);
  if (separator == ' ' && !headers.empty() && headers.back().count != data.front().count) {
    refuse(headers.back().place(),
           "the words of this header cannot be matched with the columns below; put each name in "
           "quotes, or separate the columns with tabs");
  }
  drop_empty_columns(arena, std::span(rows).subspan(titles.size()));
  return {{titles.begin(), titles.end()},
          {headers.begin(), headers.end()},
          arena.list(data, data.front().place()),
          decimal_mark(data),
          separator};
}

}  // namespace pipewave::io
