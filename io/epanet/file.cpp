#include "io/epanet/file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <memory>

#include "io/units/units.h"

namespace pipewave::io::epanet {
namespace {

/// A number such as 12.75. Its digits and their power of ten are exact in a double, so the one
/// division rounds correctly.
std::optional<double> short_decimal(std::string_view word) {
  constexpr std::size_t kLongest = 15;
  if (word.empty() || word.size() > kLongest || !is_digit(word[0])) return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t scale = 0;  // 0 until the point
  for (const char c : word) {
    if (is_digit(c)) {
      digits = 10 * digits + (c - '0');
      scale *= 10;
    } else if (c == '.' && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

}  // namespace

FileUnit FileUnit::named(std::string_view name) {
  return {name, parse_unit(name).value_or(Unit{}).factor};
}

File::File(Arena& arena, const Source& source)
    : arena_(arena), source_(source), blocks_(split_blocks(source, errors_, warnings_)) {}

std::string_view File::heading(Section section) const {
  const auto found = std::ranges::find(blocks_, section, &Block::section);
  return found == blocks_.end() ? source_.text : found->heading;
}

void File::error(std::string_view word, std::string_view message) {
  errors_.add(place(word), "", message);
}

void File::warn(std::string_view word, std::string_view message) {
  warnings_.add(place(word), "", message);
}

void File::reject(std::string_view word, std::string_view what, std::string_view choices) {
  error(word, word.empty()
                  ? fmt::format("{} is missing; use {}", what, choices)
                  : fmt::format("{} cannot be {}; use {}", what, in_quotes(word), choices));
}

bool File::require(const Row& row, std::string_view kind,
                   std::initializer_list<std::string_view> columns) {
  if (row.size() >= columns.size()) return true;
  error(row[row.size()],
        fmt::format("{} {} lacks its {}; the row needs {}", kind, in_quotes(row[0]),
                    columns.begin()[row.size()], listed(columns, "and")));
  return false;
}

void File::ignore_after(const Row& row, std::size_t count) {
  if (row.size() <= count) return;
  warn(row[count], fmt::format("{} is beyond the row's last column, and is skipped; a comment "
                               "needs a \";\" before it",
                               in_quotes(row[count])));
}

double File::number(std::string_view word, std::string_view what) {
  if (const std::optional<double> plain = short_decimal(word)) return *plain;
  double value = 0;
  const char* const end = std::to_address(word.end());
  const auto [stop, fault] = std::from_chars(std::to_address(word.begin()), end, value);
  if (stop == end && fault == std::errc() && std::isfinite(value)) return value;
  return unusual_number(word, what);
}

double File::unusual_number(std::string_view word, std::string_view what) {
  Number read = parse_number(word);
  if (read.fault == Number::Fault::ambiguous_comma) read = parse_number(word, decimal_mark());
  if (read.fault == Number::Fault::none && read.rest.empty()) return read.value;
  if (word.empty()) {
    error(word, fmt::format("{} is missing", what));
  } else if (read.fault == Number::Fault::ambiguous_comma) {
    error(word, fmt::format("{} is {}, where the comma may mark decimals or group thousands; use "
                            "a decimal point, or no separator",
                            what, in_quotes(word)));
  } else if (read.fault == Number::Fault::out_of_range) {
    error(word,
          fmt::format("{} is {}, which is too extreme to compute with", what, in_quotes(word)));
  } else {
    error(word, fmt::format("{} must be a number, not {}", what, in_quotes(word)));
  }
  return 1;
}

/// A comma, if the rows that describe elements have decimal commas and no decimal points.
DecimalMark File::decimal_mark() {
  if (mark_) return *mark_;
  bool comma = false;
  bool point = false;
  const auto survey = [&](Section section, std::size_t first_number) {
    each_row(section, [&](const Row& row) {
      for (std::size_t i = first_number; i < row.size(); ++i) {
        const Number read = parse_number(row[i]);
        if (read.fault != Number::Fault::none || !read.rest.empty()) continue;
        comma = comma || read.mark == DecimalMark::comma;
        point = point || read.mark == DecimalMark::point;
      }
    });
  };
  for (const Section section : {Section::junctions, Section::reservoirs, Section::tanks,
                                Section::demands, Section::patterns, Section::curves}) {
    survey(section, 1);
  }
  survey(Section::pipes, 3);
  survey(Section::valves, 3);
  return mark_.emplace(comma && !point ? DecimalMark::comma : DecimalMark::unknown);
}

double File::positive(std::string_view word, std::string_view what) {
  const double value = number(word, what);
  if (value > 0) return value;
  error(word, fmt::format("{} must be positive, not {}", what, in_quotes(word)));
  return 1;
}

double File::not_negative(std::string_view word, std::string_view what) {
  const double value = number(word, what);
  if (value >= 0) return value;
  error(word, fmt::format("{} must be zero or more, not {}", what, in_quotes(word)));
  return 1;
}

double File::hours(std::string_view word, std::string_view unit) {
  const auto colons = std::ranges::count(word, ':');
  if (colons > 2) {
    reject(word, "a time", "hours, or hours:minutes:seconds");
    return 1;
  }
  double total = 0;
  std::string_view rest = word;
  for (double per_hour = 1;; per_hour *= 60) {
    const std::size_t colon = rest.find(':');
    total += not_negative(rest.substr(0, colon), "the time") / per_hour;
    if (colon == std::string_view::npos) break;
    rest.remove_prefix(colon + 1);
  }
  if (unit.empty() || matches(unit, "HOU")) return total;
  if (matches(unit, "AM") || matches(unit, "PM")) {
    if (total >= 13) error(word, "a time with AM or PM must be before 13:00");
    return (total >= 12 ? total - 12 : total) + (matches(unit, "PM") ? 12 : 0);
  }
  if (colons == 0 && matches(unit, "SEC")) return total / 3600;
  if (colons == 0 && matches(unit, "MIN")) return total / 60;
  if (colons == 0 && matches(unit, "DAY")) return total * 24;
  reject(unit, "the unit of this time",
         colons == 0 ? "SECONDS, MINUTES, HOURS, DAYS, AM or PM" : "AM, PM or none");
  return 1;
}

Value File::quantity(double amount, const FileUnit& unit, std::string_view word) const {
  if (unit.disputed && amount != 0 && !disputed_) disputed_ = word;
  // The weight of the fluid is not known until a case has had its say.
  if (unit.column) return text(arena_.keep(fmt::format("{} {}", amount, unit.name)), word);
  Value value = Value::of_number(amount * unit.factor, place(word));
  value.text = unit.name;
  return value;
}

Value File::time(double seconds, std::string_view word) const {
  for (const FileUnit& unit : {FileUnit{"h", 3600}, FileUnit{"min", 60}}) {
    if (std::fmod(seconds, unit.factor) == 0) return quantity(seconds / unit.factor, unit, word);
  }
  return quantity(seconds, {"s"}, word);
}

Value File::pair(const Value& first, const Value& second) const {
  return arena_.list(std::array{first, second}, first.place());
}

Value Children::map(std::string_view word) {
  const Value made = file_.arena().map(values_, file_.place(word));
  values_.clear();
  return made;
}

Value Children::list(std::string_view word) {
  Value made = map(word);
  made.kind = Value::Kind::list;
  return made;
}

}  // namespace pipewave::io::epanet
