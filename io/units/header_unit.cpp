#include "io/units/header_unit.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "io/text/text.h"
#include "io/units/unit_names.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kMostWords = 24;
constexpr std::size_t kLongestRun = 5;  // "cubic feet per second"

using Words = std::vector<std::string_view>;

constexpr auto kUsualNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"distance",
     "distance dist chainage ch station sta stationing length post kp kmpost milepost "
     "distanz entfernung distancia расстояние длина пикет"},
    {"elevation",
     "elevation elev el level lvl height altitude rl z invert höhe cota отметка высота"},
    {"flow", "flow flowrate q capacity discharge rate durchfluss caudal débit расход подача"},
    {"head", "head h tdh lift förderhöhe hmt altura напор"},
    {"efficiency", "efficiency eff eta η wirkungsgrad rendement кпд"},
    {"npsh", "npsh npshr npsh3 npshreq"},
    {"time", "time t elapsed zeit tiempo temps время"},
    {"level", "level depth stage height h уровень"},
    {"volume", "volume vol v storage объем объём"},
    {"opening", "opening open travel position stroke"},
    {"demand", "demand flow q"},
    {"pressure", "pressure press p druck давление"},
});
/// Levels are measured from these.
constexpr std::string_view kDatums =
    "msl amsl asl aod od odn ahd navd navd88 ngvd ngvd29 nn nhn nap ngf egm96 wgs84 datum бс";
/// Words that are units too, but seldom meant so where they do not fit.
constexpr std::string_view kPlainWords = "in at min st us ac ls lt tr pas cum kp point per";
constexpr std::string_view kDescriptions =
    "of from the to along above on and max avg mean total cumulative pipe pump ground surface "
    "static gauge required req rated start inlet outlet upstream downstream valve tank share "
    "speed value existing design centre center crown top axis water liquid fluid";
/// Markers that are posts a kilometre or a mile apart.
constexpr auto kPosts = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"kp", "km"}, {"kmpost", "km"}, {"milepost", "mi"}, {"mileage", "mi"}, {"mp", "mi"}});

bool is_among(std::string_view word, std::string_view list) {
  return fmt::format(" {} ", list).find(fmt::format(" {} ", folded(word))) != kNone;
}

bool is_usual_name(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  return std::ranges::any_of(kUsualNames,
                             [&](const auto& names) { return is_among(word, names.second); });
}

bool is_upper(char c) { return lower(c) != c; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

/// Parts a word that is no unit as it stands: `Q/gpm`, `FlowGPM`, `elevft`.
void add_word(std::string_view word, Words& words) {
  if (word.empty() || words.size() >= kMostWords) return;
  const auto part_at = [&](std::size_t end, std::size_t start) {
    words.push_back(word.substr(0, end));
    add_word(word.substr(start), words);
  };
  const std::size_t slash = word.find('/');
  // "t/h" and "H/m" are symbols over their units, where "L/s" and "m/s" are units.
  if (slash != kNone && is_usual_name(word.substr(0, slash))) return part_at(slash, slash + 1);
  if (parse_unit(word) || is_usual_name(word) || word.size() > 64) return words.push_back(word);
  for (std::size_t end = std::min(slash, word.size() - 1); end > 0; --end) {
    const bool glued =
        is_usual_name(word.substr(0, end)) && (end > 1 || word.size() > 2 || word[1] == 'm');
    if (glued && parse_unit(word.substr(end))) return part_at(end, end);
  }
  for (std::size_t end = 1; end < std::min(slash, word.size()); ++end) {
    if (is_upper(word[end]) && !is_upper(word[end - 1]) && (is_lower(word[end - 1]) || end > 1))
      return part_at(end, end);
  }
  if (slash != kNone && slash > 0 && !parse_unit(word.substr(0, slash)) &&
      !is_digit(word[slash - 1]))
    return part_at(slash, slash + 1);
  words.push_back(word);
}

Words split(std::string_view text) {
  Words words;
  while (!text.empty()) {
    std::size_t end = 0;
    // A minus before a digit is a power, as in "m3 h-1".
    while (end < text.size() && space_length(text.substr(end)) == 0 &&
           std::string_view("_,;:=").find(text[end]) == kNone &&
           (text[end] != '-' || (end + 1 < text.size() && is_digit(text[end + 1]))))
      ++end;
    add_word(text.substr(0, end), words);
    text.remove_prefix(
        std::min(text.size(), end + std::max<std::size_t>(1, space_length(text.substr(end)))));
  }
  return words;
}

/// A header, with what stands in its brackets apart.
struct Parts {
  explicit Parts(std::string_view text) {
    constexpr auto kPairs = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"[", "]"}, {"(", ")"}, {"{", "}"}, {"<", ">"}, {"（", "）"}, {"【", "】"}, {"«", "»"}});
    while (!text.empty()) {
      const auto* pair = std::ranges::find_if(
          kPairs, [&](const auto& one) { return text.starts_with(one.first); });
      if (pair == kPairs.end() || text.starts_with("(g)") || text.starts_with("(a)")) {
        outside += text.front();
        text.remove_prefix(1);
        continue;
      }
      text.remove_prefix(pair->first.size());
      std::size_t end = 0;
      for (int depth = 0; end < text.size(); ++end) {
        if (text.substr(end).starts_with(pair->first)) ++depth;
        if (text.substr(end).starts_with(pair->second) && depth-- == 0) break;
      }
      bracketed.push_back(trimmed(text.substr(0, end)));
      text.remove_prefix(std::min(text.size(), end + pair->second.size()));
      outside += ' ';
    }
  }

  std::string outside;
  std::vector<std::string_view> bracketed;
};

/// `1000`, `x1000`, `10^3` or `thousands`, which would scale a unit.
bool is_multiplier(std::string_view word) {
  if (is_among(word, "thousand thousands million millions hundred hundreds тыс тыс.")) return true;
  if (!take(word, "×") && !take(word, "*") && !take(word, "/") && !take(word, "x")) take(word, "X");
  return word.starts_with("10^") || word.starts_with("10³") || word.starts_with("1e") ||
         word == "100" || word == "1000" || word == "000" || word == "0.1" || word == "0.01" ||
         word == "0.001";
}

class Search {
 public:
  Search(const Measure& measure, const Notation& notation)
      : measure_(measure), notation_(notation) {}

  /// Takes the longest runs of words that are units of the measure, and looks at the rest.
  void read(std::string_view text, bool bracketed) {
    if (text.empty() || (bracketed && accept(std::string(text)))) return;
    const Words words = split(text);
    for (std::size_t first = 0; first < words.size();) {
      const std::size_t taken = accept_run(std::span(words).subspan(first));
      if (taken == 0)
        pass_over(words[first], bracketed ? text : "", words.size() == 1 || first > 0);
      first += std::max<std::size_t>(taken, 1);
    }
  }

  [[nodiscard]] bool found() const { return !names_.empty(); }

  [[nodiscard]] HeaderUnit result() && {
    if (!multiplier_.empty() && (found() || !bracket_.empty())) {
      return {.problem =
                  fmt::format("has {} in its header, which may scale its unit; give the unit alone",
                              in_quotes(multiplier_))};
    }
    if (names_.size() > 1) {
      return {.problem = fmt::format("has two units in its header, {} and {}; keep one",
                                     in_quotes(names_[0]), in_quotes(names_[1]))};
    }
    if (found() && (divided_.empty() || misfit_.empty())) return {.unit = unit_};
    const std::string& wrong = found() ? divided_ : !bracket_.empty() ? bracket_ : misfit_;
    if (!wrong.empty()) return {.problem = unit_problem(wrong, measure_)};
    return {.unknown_word = std::move(unknown_)};
  }

 private:
  bool accept(const std::string& name) {
    std::optional<Unit> unit = fit_unit(name, measure_, notation_);
    if (!unit) return false;
    unit->customary = parse_unit(name).value_or(Unit{}).customary;
    if (!found() || std::abs(unit->factor / unit_.factor - 1) > 1e-5) names_.push_back(name);
    unit_ = *unit;
    return true;
  }

  std::size_t accept_run(std::span<const std::string_view> words) {
    const std::string first = folded(words[0]);
    const auto* post = std::ranges::find(kPosts, first, [](const auto& one) { return one.first; });
    if (post != kPosts.end() && !found() && accept(std::string(post->second))) return 1;
    // "Level in ft" and "head at outlet".
    const bool joins =
        words.size() > 1 && is_among(first, "in at") && !is_among(words[1], "h2o wc wg hg");
    if (joins || (first.size() == 1 && words.size() > 1 && is_usual_name(first))) return 0;
    for (std::size_t count = std::min(words.size(), kLongestRun); count > 0; --count) {
      const auto run = words.first(count);
      const auto joined = [&](std::string_view gap) { return fmt::to_string(fmt::join(run, gap)); };
      if (count == 1 && words.size() > 2 && same_word(words[1], "per"))
        divided_ = fmt::to_string(fmt::join(words.first(3), " "));
      if (count == 1 && is_digit(first.front()) && first.find('/') == kNone) return 0;
      if (accept(joined(" ")) || (count == 2 && accept(joined("/")))) return count;
    }
    return 0;
  }

  void pass_over(std::string_view word, std::string_view bracket, bool may_be_unit) {
    if (is_multiplier(word)) multiplier_ = word;
    if (is_among(word, kDatums) || (bracket.empty() && is_usual_name(word))) return;
    if (!bracket.empty()) bracket_ = bracket;
    if (same_word(word, "per")) misfit_ = word;
    if (is_among(word, kPlainWords) || is_among(word, kDescriptions) || is_digit(word.front()))
      return;
    const bool letter = word.size() == 1 && word != "%";
    if (letter) return;
    if (parse_unit(word) || needs_letter_case(word) || word.find('/') != kNone) {
      misfit_ = word;
    } else if (may_be_unit && unknown_.empty()) {
      unknown_ = word;
    }
  }

  const Measure& measure_;
  const Notation& notation_;
  Unit unit_;
  std::vector<std::string> names_;  // of the units that fit, and differ
  std::string multiplier_;
  std::string bracket_;  // whose words are no unit
  std::string misfit_;   // a unit of another kind
  std::string divided_;  // "ft per mile", whose first word alone would fit
  std::string unknown_;
};

}  // namespace

HeaderUnit find_header_unit(std::string_view header, const Measure& measure,
                            const Notation& notation) {
  const Parts parts(header);
  Search search(measure, notation);
  for (const std::string_view text : parts.bracketed) search.read(text, true);
  // Beside a unit in brackets, the other words are a name.
  if (!search.found()) {
    search.read(parts.outside, false);
  } else if (const Words words = split(parts.outside); std::ranges::any_of(words, is_multiplier)) {
    search.read(*std::ranges::find_if(words, is_multiplier), false);
  }
  HeaderUnit result = std::move(search).result();
  // A lone word is a name.
  if (split(parts.outside).size() < 2) result.unknown_word.clear();
  return result;
}

std::vector<std::string> header_words(std::string_view header) {
  const Parts parts(header);
  std::vector<std::string> words;
  for (std::string_view word : split(parts.outside)) {
    if (word.size() > 1 && word.ends_with('.')) word.remove_suffix(1);
    words.push_back(folded(word));
  }
  return words;
}

bool is_known_as(std::string_view header, std::string_view name) {
  const auto* usual =
      std::ranges::find(kUsualNames, name, [](const auto& one) { return one.first; });
  const std::vector<std::string> words = header_words(header);
  for (std::size_t i = 0; i < words.size(); ++i) {
    // Further on, a lone letter is more likely a unit.
    if (i > 0 && words[i].size() == 1) continue;
    if (is_among(words[i], usual != kUsualNames.end() ? usual->second : name)) return true;
  }
  return false;
}

}  // namespace pipewave::io
