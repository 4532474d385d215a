#include "io/text/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

std::size_t count_digits(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

/// The bytes of a space, an apostrophe or an underscore that stands before a group of digits.
std::size_t gap_length(std::string_view text, bool after_mark) {
  std::size_t length = space_length(text);
  if (text.starts_with('\'') || text.starts_with('_')) length = 1;
  if (text.starts_with("’")) length = 3;
  if (length == 0) return 0;
  const std::size_t digits = count_digits(text.substr(length));
  const bool unit = text.substr(length).starts_with("1/");
  return digits == 3 || (after_mark && digits > 0 && digits < 3 && !unit) ? length : 0;
}

/// Takes the digits, points and commas from the front of `text`, without the gaps between groups.
std::string take_mantissa(std::string_view& text) {
  std::string mantissa;
  std::size_t run = 0;
  bool after_mark = false;
  while (!text.empty()) {
    const char c = text.front();
    if (is_digit(c) || c == '.' || (c == ',' && count_digits(text.substr(1)) > 0)) {
      mantissa.push_back(c);
      text.remove_prefix(1);
      run = is_digit(c) ? run + 1 : 0;
      after_mark = after_mark || !is_digit(c);
      continue;
    }
    const bool grouped = after_mark ? run == 3 : run > 0 && run <= 3;
    const std::size_t gap = grouped ? gap_length(text, after_mark) : 0;
    if (gap == 0) break;
    text.remove_prefix(gap);
    run = 0;
  }
  return mantissa;
}

std::string_view take_exponent(std::string_view& text) {
  if (text.size() < 2 || lower(text[0]) != 'e') return {};
  const std::size_t start = text[1] == '-' || text[1] == '+' ? 2 : 1;
  const std::size_t digits = count_digits(text.substr(start));
  const std::string_view exponent = text.substr(0, digits == 0 ? 0 : start + digits);
  text.remove_prefix(exponent.size());
  return exponent;
}

/// Whether `whole` is digits in threes, such as 12,345,678.
bool groups_thousands(std::string_view whole, char separator) {
  const std::size_t first = count_digits(whole);
  if (first == 0 || first > 3 || whole[0] == '0' || first == whole.size()) return false;
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(4)) {
    if (whole[0] != separator || count_digits(whole.substr(1)) != 3) return false;
  }
  return true;
}

/// Rewrites the mantissa with a decimal point and no separators.
Number::Fault settle_marks(std::string& mantissa, bool scientific, DecimalMark known,
                           DecimalMark& shown) {
  const std::size_t last = mantissa.find_last_of(".,");
  if (last == kNone) return Number::Fault::none;
  const char mark = mantissa[last];
  const char other = mark == ',' ? '.' : ',';
  const DecimalMark as_decimal = mark == ',' ? DecimalMark::comma : DecimalMark::point;
  const bool alone = mantissa.find_first_of(".,") == last;
  if (!scientific && groups_thousands(mantissa, mark)) {
    if (!alone) {
      std::erase(mantissa, mark);
      return Number::Fault::none;
    }
    if (mark == ',' && known != DecimalMark::comma) return Number::Fault::ambiguous_comma;
    if (mark == '.' && known == DecimalMark::comma) return Number::Fault::ambiguous_point;
  } else if (alone || groups_thousands(std::string_view(mantissa).substr(0, last), other)) {
    shown = as_decimal;
  } else {
    return Number::Fault::malformed;
  }
  if (!alone) std::erase(mantissa, other);
  std::ranges::replace(mantissa, ',', '.');
  return Number::Fault::none;
}

/// Takes up to nine digits from the front.
std::optional<double> take_whole(std::string_view& text) {
  const std::size_t digits = count_digits(text);
  if (digits == 0 || digits > 9) return std::nullopt;
  int value = 0;
  for (const char digit : text.substr(0, digits)) value = 10 * value + (digit - '0');
  text.remove_prefix(digits);
  return value;
}

std::optional<double> take_proper_fraction(std::string_view& text) {
  constexpr std::array<std::pair<std::string_view, double>, 7> kSigns{{{"⅛", 0.125},
                                                                       {"¼", 0.25},
                                                                       {"⅜", 0.375},
                                                                       {"½", 0.5},
                                                                       {"⅝", 0.625},
                                                                       {"¾", 0.75},
                                                                       {"⅞", 0.875}}};
  for (const auto& [sign, value] : kSigns) {
    if (take(text, sign)) return value;
  }
  std::string_view rest = text;
  const std::optional<double> above = take_whole(rest);
  const std::optional<double> below =
      take(rest, "/") || take(rest, "⁄") ? take_whole(rest) : std::nullopt;
  if (!above || !below || *above >= *below) return std::nullopt;
  text = rest;
  return *above / *below;
}

}  // namespace

std::optional<Number> parse_fraction(std::string_view text) {
  text = trimmed(text);
  double whole = 0;
  std::optional<double> part = take_proper_fraction(text);
  if (!part) {
    const std::optional<double> first = take_whole(text);
    if (!first) return std::nullopt;
    whole = *first;
    if (!take(text, "-")) text = trimmed(text);
    part = take_proper_fraction(text);
  }
  if (!part) return std::nullopt;
  return Number{.value = whole + *part, .rest = trimmed(text)};
}

std::optional<Chainage> parse_chainage(std::string_view text) {
  if (text.find('+') == kNone) return std::nullopt;
  text = trimmed(text);
  const std::size_t start = std::min(text.find_first_of("0123456789"), text.size());
  std::string label = folded(trimmed(text.substr(0, start)));
  if (label.ends_with('.')) label.pop_back();
  constexpr std::array<std::string_view, 9> kLabels{"",   "k",   "km", "pk", "kp",
                                                    "ch", "sta", "пк", "км"};
  text.remove_prefix(start);
  const std::optional<double> lead = take_whole(text);
  if (std::ranges::count(kLabels, label) == 0 || !lead || !take(text, "+")) return std::nullopt;
  const std::size_t digits = count_digits(text);
  if (digits != 2 && digits != 3) return std::nullopt;
  double part = take_whole(text).value_or(0);
  if (take(text, ".") || take(text, ",")) {
    const auto places = static_cast<double>(count_digits(text));
    part += take_whole(text).value_or(0) / std::pow(10.0, places);
  }
  return Chainage{*lead * (digits == 2 ? 100 : 1000) + part, digits == 2, trimmed(text)};
}

Number parse_number(std::string_view text, DecimalMark known) {
  const std::string_view whole = text = trimmed(text);
  const bool negative = take(text, "-") || take(text, "−") || take(text, "–");
  if (!negative) take(text, "+");
  std::string mantissa = take_mantissa(text);
  if (std::ranges::none_of(mantissa, is_digit)) return {.fault = Number::Fault::missing};
  const std::string_view exponent = take_exponent(text);

  Number number{.digits = whole.substr(0, whole.size() - text.size()), .rest = trimmed(text)};
  number.fault = settle_marks(mantissa, !exponent.empty(), known, number.mark);
  if (number.fault != Number::Fault::none) return number;
  mantissa += exponent;
  const char* end = mantissa.data() + mantissa.size();
  if (std::from_chars(mantissa.data(), end, number.value).ec != std::errc()) {
    number.fault = Number::Fault::out_of_range;
  }
  if (negative) number.value = 0 - number.value;
  return number;
}

}  // namespace pipewave::io
