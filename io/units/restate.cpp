#include "io/units/unit_system.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <vector>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

/// One fewer than a message may have, so that its rounding does not show.
constexpr int kMostDigits = 5;
constexpr int kLeastDigits = 3;
constexpr std::string_view kClosers = ",;:.)]?";

struct Figure {
  double value = 0;
  int digits = 0;
};

/// A word of a message, with any brackets and stops around it set aside.
struct Word {
  std::size_t begin = 0;
  std::string_view text;
  bool bare_end = true;
};

std::optional<Figure> figure_in(const Word& word) {
  Figure figure;
  const char* end = word.text.data() + word.text.size();
  const auto [stop, error] =
      std::from_chars(word.text.data(), word.text.data() + word.text.size(), figure.value);
  if (error != std::errc() || stop != end || !word.bare_end || !std::isfinite(figure.value))
    return std::nullopt;
  std::string_view digits = word.text.substr(0, word.text.find('e'));
  digits.remove_prefix(std::min(digits.find_first_of("123456789"), digits.size()));
  figure.digits = static_cast<int>(std::ranges::count_if(digits, is_digit));
  return figure;
}

std::string written(double value, int digits) {
  const bool whole = std::abs(value) >= std::pow(10.0, digits) - 0.5 && std::abs(value) < 1e9;
  return whole ? fmt::format("{:.0f}", value) : fmt::format("{:.{}g}", value + 0.0, digits);
}

/// Those of one line that are pipewave's own.
std::vector<Word> words_of(std::string_view line) {
  line = line.substr(0, line.find("--set "));
  std::vector<Word> words;
  bool quoted = false;
  for (std::size_t begin = 0; begin < line.size();) {
    const std::size_t end = std::min(line.find(' ', begin), line.size());
    const std::string_view whole = line.substr(begin, end - begin);
    const auto quotes = std::ranges::count(whole, '"');
    Word word{begin};
    if (!quoted && quotes == 0) {
      const std::size_t first = std::min(whole.find_first_not_of("(["), whole.size());
      const std::size_t last = std::max(whole.find_last_not_of(kClosers) + 1, first);
      word = {begin + first, whole.substr(first, last - first), last == whole.size()};
    }
    words.push_back(word);
    quoted = quoted != (quotes % 2 == 1);
    begin = end + 1;
  }
  return words;
}

std::string restated_line(std::string_view line, const UnitSystem& system, int least_digits) {
  std::string text;
  std::size_t copied = 0;
  const auto replace = [&](const Word& word, const std::string& with) {
    text.append(line.substr(copied, word.begin - copied)).append(with);
    copied = word.begin + word.text.size();
  };
  const std::vector<Word> words = words_of(line);
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::optional<Figure> figure = figure_in(words[i - 1]);
    const std::optional<ShownUnit> unit = figure ? system.in_place_of(words[i].text) : std::nullopt;
    if (!figure || !unit) continue;
    const ShownUnit own = UnitSystem().shown(words[i].text);
    const auto converted = [&](const Figure& one) {
      return written(unit->figure(one.value * own.size + own.offset),
                     std::clamp(one.digits, least_digits, kMostDigits));
    };
    // A range or an error has one unit for its two figures.
    if (i >= 3 && (words[i - 2].text == "to" || words[i - 2].text == "±")) {
      if (const std::optional<Figure> first = figure_in(words[i - 3]))
        replace(words[i - 3], converted(*first));
    }
    replace(words[i - 1], converted(*figure));
    replace(words[i], unit->name);
  }
  return text.append(line.substr(copied));
}

}  // namespace

std::string UnitSystem::restate(std::string_view text, bool exact) const {
  if (is_plain()) return std::string(text);
  std::string all;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    const std::string_view line = text.substr(begin, end - begin);
    // That a bare number was read in SI is just what such a line has to say.
    all += line.find(kBareNumber) != std::string_view::npos
               ? std::string(line)
               : restated_line(line, *this, exact ? kMostDigits : kLeastDigits);
    if (end < text.size()) all += '\n';
    begin = end + 1;
  }
  return all;
}

}  // namespace pipewave::io
