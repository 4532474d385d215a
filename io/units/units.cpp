#include "io/units/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "io/text/text.h"
#include "io/units/unit_names.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kLongestUnit = 64;  // bytes
constexpr int kHighestPower = 100;

constexpr std::array<std::pair<std::string_view, char>, 15> kTypography{{{"¹", '1'},
                                                                         {"²", '2'},
                                                                         {"³", '3'},
                                                                         {"⁴", '4'},
                                                                         {"⁵", '5'},
                                                                         {"⁶", '6'},
                                                                         {"₂", '2'},
                                                                         {"⁻", '-'},
                                                                         {"−", '-'},
                                                                         {"·", '*'},
                                                                         {"⋅", '*'},
                                                                         {"∙", '*'},
                                                                         {"×", '*'},
                                                                         {"**", '^'},
                                                                         {".", ' '}}};

/// With plain digits, signs and spaces.
std::string plain(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    char c = text.front();
    std::size_t length = std::max<std::size_t>(space_length(text), 1);
    if (length > 1 || c == '\t') c = ' ';
    for (const auto& [fancy, simple] : kTypography) {
      if (text.front() != fancy.front() || !text.starts_with(fancy)) continue;
      c = simple;
      length = fancy.size();
    }
    result.push_back(c);
    text.remove_prefix(length);
  }
  return result;
}

/// unit · by^power; false if its powers grow absurd.
bool multiply(Unit& unit, const Unit& by, int power) {
  unit.factor = power == 1    ? unit.factor * by.factor
                : power == -1 ? unit.factor / by.factor
                              : unit.factor * std::pow(by.factor, power);
  unit.customary = unit.customary || by.customary;
  for (int Dimension::* base :
       {&Dimension::length, &Dimension::mass, &Dimension::time, &Dimension::temperature,
        &Dimension::angle, &Dimension::normal_volume}) {
    unit.dimension.*base += by.dimension.*base * power;
    if (std::abs(unit.dimension.*base) > kHighestPower) return false;
  }
  return true;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view other) { return same_word(word, other); });
}

/// Reads a product of powers. All that follows a "/" divides, as in `kg/m s`.
class CompoundParser {
 public:
  explicit CompoundParser(std::string_view text) : text_(text) {}

  std::optional<Unit> parse() {
    const std::optional<Unit> unit = product();
    return text_.empty() ? unit : std::nullopt;
  }

 private:
  std::optional<Unit> product() {
    Unit result{take_word({"million"}) ? 1e6 : take_word({"thousand"}) ? 1e3 : 1};
    int side = 1;
    do {
      if (take(text_, "/") || take_word({"per", "в"})) {
        side = -1;
      } else if (!take(text_, "*")) {
        take(text_, "-");
      }
      const int before = take_word({"square", "sq", "кв"})   ? 2
                         : take_word({"cubic", "cu", "куб"}) ? 3
                                                             : 1;
      const std::optional<Unit> part = factor();
      if (!part || !multiply(result, *part, side * before * power())) return std::nullopt;
      skip_spaces();
    } while (!text_.empty() && text_.front() != ')');
    return result;
  }

  std::optional<Unit> factor() {
    skip_spaces();
    if (take(text_, "(")) {
      const std::optional<Unit> inner = product();
      return take(text_, ")") ? inner : std::nullopt;
    }
    if (take(text_, "1")) return text_.starts_with('/') ? std::optional(Unit{}) : std::nullopt;
    const std::string_view region = word();
    std::string name(take_word({"us", "uk", "imp", "imperial"}) ? region : "");
    // A name may hold digits of its own, as Nm3 does.
    const std::string_view whole = text_.substr(0, text_.find_first_of(" */^()-"));
    const Unit* unit = whole == word() ? nullptr : unit_named(name + std::string(whole));
    const std::string_view used = unit != nullptr ? whole : word();
    if (unit == nullptr) unit = unit_named(name.append(used));
    text_.remove_prefix(used.size());
    return unit != nullptr ? std::optional(*unit) : std::nullopt;
  }

  int power() {
    std::string_view rest = text_;
    take(rest, "^");
    const int sign = take(rest, "-") ? -1 : 1;
    if (rest.empty() || !is_digit(rest.front())) {
      return take_word({"squared"}) ? 2 : take_word({"cubed"}) ? 3 : 1;
    }
    text_ = rest.substr(1);
    return sign * (rest.front() - '0');
  }

  void skip_spaces() {
    while (take(text_, " ")) {
    }
  }

  [[nodiscard]] std::string_view word() const {
    return text_.substr(0, text_.find_first_of(" */^()-0123456789"));
  }

  bool take_word(std::initializer_list<std::string_view> words) {
    skip_spaces();
    if (!is_one_of(word(), words)) return false;
    text_.remove_prefix(word().size());
    skip_spaces();
    return true;
  }

  std::string_view text_;
};

std::optional<Unit> parse_plain(const std::string& spaced) {
  // Names such as "m H2O" or "мм рт. ст." are one word once their spaces are gone.
  std::string joined = spaced;
  std::erase(joined, ' ');
  const bool product = joined.size() < spaced.size() && same_word(joined, "ms");
  if (const Unit* unit = product ? nullptr : unit_named(joined)) return *unit;
  return CompoundParser(spaced).parse();
}

/// A pressure that ends in its datum, as `MPag`, `kg/cm2 (g)` and `bar abs` do.
std::optional<Unit> parse_with_datum(const std::string& spaced) {
  const std::string word = folded(spaced);
  for (const std::string_view end : {"(g)", "gauge", "gage", "g", "(a)", "absolute", "abs", "a"}) {
    if (!word.ends_with(end)) continue;
    std::optional<Unit> unit =
        parse_plain(std::string(trimmed(spaced.substr(0, spaced.size() - end.size()))));
    if (!unit || (unit->dimension != kPressure.dimension && unit->dimension != kMassByArea))
      continue;
    unit->datum =
        end.find('g') != std::string_view::npos ? Unit::Datum::gauge : Unit::Datum::absolute;
    return unit;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Unit> parse_unit(std::string_view text) {
  if (const Unit* unit = unit_spelled(text)) return *unit;
  if (text.size() > kLongestUnit) return std::nullopt;
  const std::string spaced = plain(text);
  // First, because "MPa g" is also a product with a gram.
  if (const std::optional<Unit> unit = parse_with_datum(spaced)) return unit;
  return parse_plain(spaced);
}

std::string_view name_of(const Dimension& dimension) {
  for (const Measure* measure : {&kNumber,           &kLength,      &kArea,
                                 &kVolume,           &kTime,        &kVelocity,
                                 &kAcceleration,     &kFlow,        &kMass,
                                 &kMassFlow,         &kNormalFlow,  &kDensity,
                                 &kPressure,         &kCompliance,  &kKinematicViscosity,
                                 &kDynamicViscosity, &kTemperature, &kAngle,
                                 &kRotationalSpeed,  &kInertia,     &kForce,
                                 &kTorque,           &kPower,       &kSpecificResistance}) {
    if (measure->dimension == dimension) return measure->name;
  }
  return {};
}

}  // namespace pipewave::io
