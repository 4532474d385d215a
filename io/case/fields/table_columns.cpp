#include "io/case/fields/table_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "io/input/csv_rows.h"
#include "io/text/clock.h"
#include "io/text/text.h"
#include "io/units/header_unit.h"

namespace pipewave::io {
namespace {

using Positions = std::vector<std::size_t>;

class ColumnFinder {
 public:
  ColumnFinder(Fields& fields, const CsvTable& csv, const Key& key)
      : fields_(fields), csv_(csv), key_(key), columns_(key, fields.notation()) {
    for (Notation& notation : columns_.notations) notation.mark = csv.mark;
    constexpr std::size_t kRowsSampled = 50;
    const auto rows =
        csv.rows.children().first(std::min<std::size_t>(csv.rows.count, kRowsSampled));
    const auto is_datum = [&](const Value& cell) {
      return is_quantity(cell) || (key.columns[0]->measure == &kTime && parse_stamp(cell.text));
    };
    std::vector<int> lead;  // of numbers over other text
    for (const Value& row : rows) {
      // A footer has no say.
      if (&row != rows.data() && std::ranges::count_if(row.children(), is_datum) < 2) continue;
      lead.resize(std::max<std::size_t>(lead.size(), row.count));
      for (std::size_t i = 0; i < row.count; ++i) {
        const Value& cell = row.children()[i];
        if (!cell.text.empty()) lead[i] += is_datum(cell) ? 1 : -1;
      }
    }
    for (std::size_t i = 0; i < lead.size(); ++i) {
      if (lead[i] >= 0) numeric_.push_back(i);
    }
    width_ = csv.headers.empty() ? lead.size() : csv.headers.front().count;
    const auto stamped = [&](std::size_t i) { return is_clock(i); };
    const auto is_timer = [&](std::size_t i) {
      return !is_clock(i) &&
             (unit_at(i, *key.columns[0]).first.unit || is_known_as(name(i), "time"));
    };
    // A column of seconds is preferred to a clock.
    if (const Positions clocks = where(numeric_, stamped);
        !clocks.empty() && std::ranges::any_of(numeric_, is_timer)) {
      std::erase_if(numeric_, stamped);
    } else if (!clocks.empty()) {
      clock_ = clocks.front();
    }
  }

  std::optional<Columns> find(std::span<const Value> chosen) && {
    if (!(chosen.empty() ? choose() : take(chosen)) || !read_units()) return std::nullopt;
    doubt_points();
    return columns_;
  }

 private:
  [[nodiscard]] std::string_view name(std::size_t position) const {
    const bool named = !csv_.headers.empty() && position < csv_.headers.front().count;
    return named ? csv_.headers.front().children()[position].text : "";
  }

  [[nodiscard]] bool is_clock(std::size_t position) const {
    const Value& row = csv_.rows.children().front();
    return position < row.count && parse_stamp(row.children()[position].text);
  }

  [[nodiscard]] std::string all_names() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min<std::size_t>(width_, 12); ++i)
      names.push_back(in_quotes(name(i)));
    return listed(std::vector<std::string_view>(names.begin(), names.end()), "and");
  }

  /// What all the header's rows say. A unit beats its absence, and any mistake in a row above it.
  [[nodiscard]] std::pair<HeaderUnit, const Value*> unit_at(std::size_t position,
                                                            const Key& column) const {
    std::pair<HeaderUnit, const Value*> found{};
    for (const Value& row : csv_.headers) {
      if (position >= row.count || row.children()[position].text.empty()) continue;
      const Value& cell = row.children()[position];
      HeaderUnit next =
          find_header_unit(cell.text, fields_.measure_of(column), columns_.notations[0]);
      const bool unit_row = found.second != nullptr && &row == &csv_.headers[1];
      if (unit_row && !next.unit && next.problem.empty() && cell.text != "-")
        next.unknown_word = cell.text;
      const bool says_more = next.unit || (!found.first.unit && found.first.problem.empty()) ||
                             (unit_row && !next.problem.empty());
      if (says_more) found = {std::move(next), &cell};
    }
    return found;
  }

  template <class Test>
  [[nodiscard]] Positions where(const Positions& among, const Test& test) const {
    Positions found;
    std::ranges::copy_if(among, std::back_inserter(found), test);
    return found;
  }

  /// The one column that bears the manual's name; or else a usual name; or else a fitting unit.
  [[nodiscard]] std::optional<std::size_t> identify(const Key& column,
                                                    const Positions& among) const {
    if (clock_ && column.measure == &kTime) return clock_;
    const Positions named = where(among, [&](std::size_t i) {
      const std::vector<std::string> words = header_words(name(i));
      return !words.empty() && words[0] == column.name;
    });
    if (named.size() == 1) return named[0];
    Positions known =
        where(among, [&](std::size_t i) { return is_known_as(name(i), column.name); });
    if (known.empty()) {
      known =
          where(among, [&](std::size_t i) { return unit_at(i, column).first.unit.has_value(); });
      // With no other column to mistake it for, a unit can tell a flow from a head.
      if (numeric_.size() > columns_.count && !std::ranges::all_of(known, [&](std::size_t i) {
            return parse_unit(name(i)).has_value();
          }))
        return std::nullopt;
      for (std::size_t i = 0; i < columns_.count; ++i) {
        const Key& other = *key_.columns.at(i);
        if (&other != &column && known.size() == 1 && unit_at(known[0], other).first.unit)
          return std::nullopt;
      }
    }
    return known.size() == 1 ? std::optional(known[0]) : std::nullopt;
  }

  bool choose() {
    const std::size_t count = columns_.count;
    Positions free = numeric_;
    if (free.size() < count) {  // a bad cell, which is reported at its row
      free = {0, 1, 2};
      free.resize(count);
    }
    columns_.most = std::max(count, width_);
    const bool all_needed = free.size() == count;
    std::array<std::optional<std::size_t>, 3> found;
    for (std::size_t i = 0; i < count; ++i) {
      found.at(i) = identify(*key_.columns.at(i), free);
      if (found.at(i)) std::erase(free, *found.at(i));
    }
    for (std::size_t i = 0, next = 0; i < count; ++i) {
      if (!found.at(i) && !all_needed) return refuse_choice(*key_.columns.at(i));
      columns_.positions.at(i) = found.at(i) ? *found.at(i) : free[next++];
    }
    if (!all_needed) {
      fields_.note(
          csv_.headers.front().place(), key_,
          fmt::format("is read from the columns {} and {}", in_quotes(name(columns_.positions[0])),
                      in_quotes(name(columns_.positions[1]))));
    }
    return true;
  }

  bool refuse_choice(const Key& column) {
    const bool headed = !csv_.headers.empty();
    fields_.error(
        (headed ? csv_.headers.front() : csv_.rows.children().front()).place(), key_,
        fmt::format(
            "cannot tell which of {} columns of numbers is its {}; choose them beside the file, "
            "as in columns: {}{}",
            numeric_.size(), column.name, headed ? "[name, name]" : "[1, 2]",
            numeric_.size() > width_ || !headed ? "; if a comma marks decimals here, use a point"
                                                : ""));
    return false;
  }

  /// The columns whose header is `wanted`: exactly, or else but for letter case and a unit.
  [[nodiscard]] Positions headed(std::string_view wanted) const {
    Positions all(width_);
    std::iota(all.begin(), all.end(), std::size_t{0});
    Positions found =
        where(all, [&](std::size_t i) { return folded(name(i)) == folded(trimmed(wanted)); });
    const auto without_units = [](std::string_view header) {
      std::vector<std::string> words = header_words(header);
      const auto unit = std::find_if(
          words.begin() + (words.empty() ? 0 : 1), words.end(),
          [](const std::string& word) { return parse_unit(word) && !is_digit(word[0]); });
      words.erase(unit, words.end());
      return words;
    };
    for (const bool whole : {true, false}) {
      const auto words = [&](std::string_view header) {
        return whole ? header_words(header) : without_units(header);
      };
      if (found.empty() && !words(wanted).empty())
        found = where(all, [&](std::size_t i) { return words(name(i)) == words(wanted); });
    }
    return found;
  }

  bool take(std::span<const Value> chosen) {
    columns_.most = width_;
    for (std::size_t i = 0; i < columns_.count; ++i) {
      const std::string_view wanted = chosen[i].text;
      Positions found = headed(wanted);
      for (std::size_t number = 1; found.empty() && number <= width_; ++number) {
        if (wanted == std::to_string(number)) found = {number - 1};
      }
      const auto earlier = std::span(columns_.positions).first(i);
      if (found.size() != 1 || std::ranges::count(earlier, found[0]) > 0) {
        const std::string has =
            csv_.headers.empty()
                ? fmt::format("no header, so count its columns from 1 to {}", width_)
                : all_names();
        fields_.error(chosen[i].place(), key_,
                      fmt::format("finds {} column {}; the file has {}",
                                  found.empty()      ? "no"
                                  : found.size() > 1 ? "more than one"
                                                     : "no second",
                                  in_quotes(wanted), has));
        return false;
      }
      columns_.positions.at(i) = found[0];
    }
    return true;
  }

  /// The first cell of a column that has no unit of its own.
  [[nodiscard]] const Value* bare_cell(std::size_t position) const {
    for (const Value& row : csv_.rows.children()) {
      if (position >= row.count) continue;
      const Value& cell = row.children()[position];
      const std::optional<Chainage> chainage = parse_chainage(cell.text);
      if (is_quantity(cell) && (chainage ? chainage->rest : parse_number(cell.text).rest).empty())
        return &cell;
    }
    return nullptr;
  }

  bool read_units() {
    std::array<std::pair<HeaderUnit, const Value*>, 3> units;
    std::optional<Unit> customary;
    bool sound = true;
    for (std::size_t i = 0; i < columns_.count; ++i) {
      const auto& [found, cell] = units.at(i) =
          is_clock(columns_.positions.at(i))
              ? std::pair<HeaderUnit, const Value*>()
              : unit_at(columns_.positions.at(i), *key_.columns.at(i));
      columns_.notations.at(i).bare_unit = found.unit;
      if (found.unit && found.unit->customary) customary = found.unit;
      if (found.problem.empty()) continue;
      fields_.unreadable(cell->place(), *key_.columns.at(i), found.problem);
      sound = false;
    }
    for (std::size_t i = 0; sound && i < columns_.count; ++i) {
      if (!units.at(i).first.unit && !is_clock(columns_.positions.at(i)))
        sound = judge_no_unit(i, units.at(i).first, units.at(i).second, customary);
    }
    return sound;
  }

  /// Bare numbers are in SI, unless the file gives a reason to doubt it.
  bool judge_no_unit(std::size_t index, const HeaderUnit& found, const Value* header,
                     const std::optional<Unit>& customary) {
    const Key& column = *key_.columns.at(index);
    const Measure& measure = fields_.measure_of(column);
    const Value* cell = bare_cell(columns_.positions.at(index));
    if (cell == nullptr || measure.si.empty()) return true;
    if (customary && (measure.dimension.length != 0 || measure.dimension.mass != 0)) {
      // American stations count hundreds of feet.
      if (const auto station = parse_chainage(cell->text); station && station->in_hundreds) {
        columns_.notations.at(index).bare_unit = parse_unit("ft");
        return true;
      }
      fields_.unreadable(
          (header != nullptr ? header : cell)->place(), column,
          fmt::format("has no unit under {}, beside a column in US units; add it to the header: {}",
                      in_quotes(header != nullptr ? header->text : ""), measure.units));
      return false;
    }
    if (!found.unknown_word.empty()) {
      fields_.warn(
          header->place(), column,
          fmt::format("is read in {}, because {} is no known unit; put the unit in brackets",
                      measure.si, in_quotes(found.unknown_word)));
    }
    doubt_titles(column, measure);
    return true;
  }

  /// Such as "All distances in feet", above or below the table.
  void doubt_titles(const Key& column, const Measure& measure) {
    std::vector<Value> lines = csv_.titles;
    const auto rows = csv_.rows.children();
    for (auto row = rows.rbegin();
         row != rows.rend() && std::ranges::none_of(row->children(), is_quantity); ++row)
      lines.push_back(*row);
    for (const Value& line : lines) {
      for (const Value& cell : line.children()) {
        const std::vector<std::string> words = header_words(cell.text);
        const auto is_number = [](const std::string& word) { return is_digit(word[0]); };
        const std::optional<Unit> unit =
            find_header_unit(cell.text, measure, columns_.notations[0]).unit;
        if (!unit || unit->factor == 1 || std::ranges::any_of(words, is_number)) continue;
        fields_.warn(cell.place(), column,
                     fmt::format("is read in {}, but this line names another unit; put the unit in "
                                 "the column's header",
                                 measure.si));
        return;
      }
    }
  }

  /// Between semicolons or tabs, 1.000 may be a thousand, unless another cell shows the mark.
  void doubt_points() {
    if (csv_.separator == ',' || csv_.mark != DecimalMark::unknown) return;
    for (const Value& row : csv_.rows.children()) {
      for (std::size_t i = 0; i < columns_.count; ++i) {
        if (columns_.positions.at(i) >= row.count) continue;
        const Value& cell = row.children()[columns_.positions.at(i)];
        const Number number = parse_number(cell.text, DecimalMark::comma);
        if (number.fault != Number::Fault::ambiguous_point) continue;
        fields_.warn(
            cell.place(), *key_.columns.at(i),
            fmt::format(
                "takes the point in {} for a decimal mark; if it groups thousands, remove it",
                in_quotes(number.digits)));
        return;
      }
    }
  }

  Fields& fields_;
  const CsvTable& csv_;
  const Key& key_;
  Columns columns_;
  Positions numeric_;
  std::optional<std::size_t> clock_;
  std::size_t width_ = 0;
};

}  // namespace

std::optional<Columns> find_columns(Fields& fields, const CsvTable& csv, const Key& key,
                                    std::span<const Value> chosen) {
  return ColumnFinder(fields, csv, key).find(chosen);
}

}  // namespace pipewave::io
