#include "io/input/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "io/text/text.h"
#include "io/units/units.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kMostColumns = 16384;
constexpr std::size_t kMostCells = 5'000'000;

using Row = std::span<const Value>;

/// The separator of most of the first lines that begin with a number, as titles may hold anything.
/// A comma counts only where there is no other, because it may be a decimal mark.
char find_separator(std::string_view text) {
  if (same_word(text.substr(0, 4), "sep=") && text.size() > 5 && text[5] == '\n') return text[4];
  constexpr std::string_view kSeparators = ";|\t,";
  std::array<int, kSeparators.size()> votes{};
  for (int lines = 0; !text.empty() && lines < 20; text.remove_prefix(text.find('\n') + 1)) {
    std::string_view line = trimmed(text.substr(0, text.find('\n')));
    line.remove_prefix(std::min(line.find_first_not_of("\",;| \t"), line.size()));
    if (parse_number(line).fault == Number::Fault::missing) continue;
    ++lines;
    const auto* used =
        std::ranges::find_if(kSeparators, [&](char c) { return line.find(c) != kNone; });
    if (used != kSeparators.end()) ++votes[used - kSeparators.begin()];
  }
  const auto* most = std::ranges::max_element(votes);
  return *most == 0 ? ',' : kSeparators[most - votes.begin()];
}

bool is_filled(const Value& cell) { return !cell.text.empty(); }

bool is_quantity(const Value& cell) {
  const Number number = parse_number(cell.text);
  return number.fault != Number::Fault::missing && (number.rest.empty() || parse_unit(number.rest));
}

class Splitter {
 public:
  Splitter(Arena& arena, const Source& source)
      : arena_(arena), source_(source), text_(source.text), separator_(find_separator(text_)) {}

  /// The rows that are not blank, each up to its last filled cell.
  std::vector<Value> rows() {
    refuse_too_many_cells();
    std::vector<Value> rows;
    std::vector<Value> cells;

    bool in_data = false;
    while (next_ < text_.size()) {
      const Place start = here();
      // "#N/A" is no comment. A comment above the numbers may be the header, as NumPy writes it.
      const bool comment = text_.substr(next_, 2) == "# " || text_.substr(next_, 2) == "#\n";
      if (comment) ++next_;
      cells.clear();
      do {
        cells.push_back(cell());
        if (cells.size() > kMostColumns) refuse(start, "this row has too many columns for a table");
      } while (text_[next_++] != '\n');
      while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
      const bool numbers = std::ranges::any_of(cells, is_quantity);
      if (cells.empty() || (comment && (numbers || in_data))) continue;
      in_data = in_data || (numbers && cells.size() > 1);
      rows.push_back(arena_.list(cells, start));
    }
    return rows;
  }

 private:
  [[nodiscard]] Place here() const { return {&source_, static_cast<std::uint32_t>(next_)}; }

  /// Counts the cells that hold anything, before any memory is taken for them.
  void refuse_too_many_cells() const {
    std::size_t cells = 0;
    bool filled = false;
    for (std::uint32_t at = 0; at < text_.size(); ++at) {
      const bool parted = text_[at] == separator_ || text_[at] == '\n';
      if (parted && filled && ++cells > kMostCells) {
        refuse({&source_, at},
               fmt::format("the table has more than {} cells, which is the limit", kMostCells));
      }
      filled = !parted;
    }
  }

  /// Stops at the separator or the line end after the cell.
  Value cell() {
    while (text_[next_] == ' ' && separator_ != ' ') ++next_;
    const Place start = here();
    const bool quoted = text_[next_] == '"';
    std::string content = quoted ? in_double_quotes() : "";
    const std::size_t from = next_;
    while (text_[next_] != separator_ && text_[next_] != '\n') ++next_;
    const std::string_view bare = text_.substr(from, next_ - from);
    return Value::of_text(quoted ? arena_.keep(trimmed(content.append(bare))) : trimmed(bare),
                          start);
  }

  std::string in_double_quotes() {
    const Place open = here();
    std::string content;
    while (true) {
      const std::size_t close = text_.find('"', next_ + 1);
      if (close == kNone) refuse(open, "this quote is not closed");
      content.append(text_.substr(next_ + 1, close - next_ - 1));
      next_ = close + 1;
      if (text_[next_] != '"') return content;
      content.push_back('"');
    }
  }

  Arena& arena_;
  const Source& source_;
  std::string_view text_;  // ends with a line end
  char separator_;
  std::size_t next_ = 0;
};

/// Where the data begins. A row with one bad cell is data, to be reported and not passed over as
/// a title, unless a header follows it.
std::size_t first_data_row(const std::vector<Value>& rows) {
  std::size_t first = rows.size();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row row = rows[i].children();
    const auto filled = std::ranges::count_if(row, is_filled);
    const auto numbers = std::ranges::count_if(row, is_quantity);
    if (numbers > 0) first = std::min(first, i);
    if (numbers == filled && filled > 1) break;
    if (numbers == 0 && filled > 1) first = rows.size();
  }
  return first;
}

/// Whether any cell can only be read with a decimal comma, and none only with a point.
bool has_decimal_commas(std::span<const Value> rows) {
  bool commas = false;
  for (const Value& row : rows) {
    for (const Value& cell : row.children()) {
      const DecimalMark mark = parse_number(cell.text).mark;
      if (mark == DecimalMark::point) return false;
      commas = commas || mark == DecimalMark::comma;
    }
  }
  return commas;
}

bool is_unit_or_empty(const Value& cell) {
  return cell.text.empty() || cell.text.front() == '[' || cell.text.front() == '(' ||
         parse_unit(cell.text);
}

/// The rows above the data that head its columns: one of names, and perhaps one of units.
std::size_t count_headers(std::span<const Value> above) {
  // A lone cell in the first column is a title.
  if (above.empty() || above.back().count < 2) return 0;
  const bool units = std::ranges::all_of(above.back().children(), is_unit_or_empty);
  return units && above.size() > 1 && above[above.size() - 2].count > 1 ? 2 : 1;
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
  std::vector<Value> rows = Splitter(arena, source).rows();
  const std::size_t first = first_data_row(rows);
  if (first == rows.size()) {
    refuse({&source, 0}, rows.empty() ? "the table is empty"
                                      : "the table has no row of numbers; separate its columns "
                                        "with commas, semicolons or tabs");
  }
  const std::span<Value> above = std::span(rows).first(first);
  const std::span<Value> headers = above.last(count_headers(above));
  const std::span<Value> data = std::span(rows).subspan(first);
  drop_empty_columns(arena, std::span(rows).subspan(first - headers.size()));

  CsvTable table{.headers = {headers.begin(), headers.end()}};
  table.rows = arena.list(data, data.front().place());
  if (has_decimal_commas(data)) table.mark = DecimalMark::comma;
  return table;
}

}  // namespace pipewave::io
