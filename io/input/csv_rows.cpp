#include "io/input/csv_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "io/text/number.h"
#include "io/text/text.h"
#include "io/units/units.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kMostColumns = 16384;
constexpr std::size_t kMostCells = 5'000'000;

bool is_amount(std::string_view text) {
  if (const std::optional<Chainage> chainage = parse_chainage(text))
    return chainage->rest.empty() || parse_unit(chainage->rest);
  const Number number = parse_number(text);
  return number.fault != Number::Fault::missing && (number.rest.empty() || parse_unit(number.rest));
}

/// The numbers among a line's parts.
std::size_t count_amounts(std::string_view line, char separator) {
  std::size_t count = 0;
  for (std::size_t start = 0; start < line.size() && count < 3;) {
    const std::size_t end = std::min(line.find(separator, start), line.size());
    std::string_view part = trimmed(line.substr(start, end - start));
    if (take(part, "\"") && part.ends_with('"')) part.remove_suffix(1);
    count += is_amount(part) ? 1 : 0;
    start = end + 1;
  }
  return count;
}

/// The separator of most of the first lines that hold two numbers, or begin with one, as titles may
/// hold anything. A comma counts only where there is no stronger mark, because it may be a decimal
/// mark; and spaces only where commas do not part two numbers.
char find_separator(std::string_view text) {
  if (same_word(text.substr(0, 4), "sep=") && text.size() > 5 && text[5] == '\n') return text[4];
  constexpr std::string_view kSeparators = ";|\t, ";
  std::array<int, kSeparators.size()> votes{};
  for (int lines = 0, tried = 0; !text.empty() && lines < 20 && tried++ < 1000;
       text.remove_prefix(text.find('\n') + 1)) {
    std::string_view line = trimmed(text.substr(0, text.find('\n')));
    line.remove_prefix(std::min(line.find_first_not_of("\",;| \t"), line.size()));
    const bool leads = parse_number(line).fault != Number::Fault::missing;
    const bool spaced = count_amounts(line, ',') < 2 && count_amounts(line, ' ') > 1;
    const auto* used = std::ranges::find_if(kSeparators, [&](char c) {
      if (c == ' ' || (c == ',' && spaced)) return c == ' ' && spaced;
      return leads ? line.find(c) != kNone : count_amounts(line, c) > 1;
    });
    if (used == kSeparators.end()) continue;
    ++lines;
    ++votes[used - kSeparators.begin()];
  }
  const auto* most = std::ranges::max_element(votes);
  return *most == 0 ? ',' : kSeparators[most - votes.begin()];
}

class Splitter {
 public:
  Splitter(Arena& arena, const Source& source)
      : arena_(arena), source_(source), text_(source.text), separator_(find_separator(text_)) {}

  CsvRows rows() {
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
        add(cells, cell());
        if (cells.size() > kMostColumns) refuse(start, "this row has too many columns for a table");
      } while (text_[next_++] != '\n');
      while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
      const bool numbers = std::ranges::any_of(cells, is_quantity);
      if (cells.empty() || (comment && (numbers || in_data))) continue;
      in_data = in_data || (numbers && cells.size() > 1);
      rows.push_back(arena_.list(cells, start));
    }
    return {std::move(rows), separator_};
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
    while (text_[next_] == ' ') ++next_;
    const Place start = here();
    const bool quoted = text_[next_] == '"';
    std::string content = quoted ? in_double_quotes() : "";
    const std::size_t from = next_;
    while (text_[next_] != separator_ && text_[next_] != '\n') ++next_;
    const std::string_view bare = text_.substr(from, next_ - from);
    return Value::of_text(quoted ? arena_.keep(trimmed(content.append(bare))) : trimmed(bare),
                          start);
  }

  /// Between spaces, a unit belongs to the number or the name before it.
  void add(std::vector<Value>& cells, const Value& next) const {
    if (separator_ == ' ' && !cells.empty() && !next.text.empty()) {
      Value& last = cells.back();
      const bool bare =
          last.text.data() == &text_[last.offset] && next.text.data() == &text_[next.offset];
      const bool open = std::ranges::count(last.text, '(') + std::ranges::count(last.text, '[') >
                        std::ranges::count(last.text, ')') + std::ranges::count(last.text, ']');
      const auto is_unit = [](std::string_view word) {
        return word.front() == '(' || word.front() == '[' ||
               (!is_digit(word.front()) && word != "-" && parse_unit(word));
      };
      // A lone letter may be a symbol, and a row may hold nothing but units.
      const bool follows = is_quantity(last) || next.text.size() > 1 || next.text == "m";
      if (bare && !last.text.empty() &&
          (open ||
           (follows && is_unit(next.text) && (last.text.size() == 1 || !is_unit(last.text))))) {
        last.text = text_.substr(last.offset, next.offset + next.text.size() - last.offset);
        return;
      }
    }
    cells.push_back(next);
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

}  // namespace

bool is_quantity(const Value& cell) { return is_amount(cell.text); }

CsvRows split_rows(Arena& arena, const Source& source) { return Splitter(arena, source).rows(); }

}  // namespace pipewave::io
