// Numbers as people write them.
#pragma once

#include <optional>
#include <string_view>

namespace pipewave::io {

/// The decimal mark that a file is known to use.
enum class DecimalMark { unknown, point, comma };

struct Number {
  enum class Fault {
    none,
    missing,
    ambiguous_comma,  // 1,200
    ambiguous_point,  // 1.200, among decimal commas
    malformed,
    out_of_range
  };

  double value = 0;
  std::string_view digits;  // the number as written
  std::string_view rest;    // what follows it, trimmed
  Fault fault = Fault::none;
  DecimalMark mark = DecimalMark::unknown;  // the mark that this number can only be using
};

/// Reads the number at the front of `text`. It may have a decimal comma and grouped digits.
[[nodiscard]] Number parse_number(std::string_view text, DecimalMark known = DecimalMark::unknown);

/// `3/4`, `7 7/8`, `7-7/8` or `1½` at the front of `text`.
[[nodiscard]] std::optional<Number> parse_fraction(std::string_view text);

/// A surveyor's distance: `1+250` is 1250, and so is `12+50`.
struct Chainage {
  double value = 0;
  bool in_hundreds = false;
  std::string_view rest;
};
/// It may have a label in front, as `STA 12+50` and `K1+250` do.
[[nodiscard]] std::optional<Chainage> parse_chainage(std::string_view text);

}  // namespace pipewave::io
