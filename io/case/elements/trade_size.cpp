#include "io/case/elements/trade_size.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "io/text/text.h"
#include "models/pipe/trade_sizes.h"

namespace pipewave::io {
namespace {

/// Takes the parts of a designation in turn, in any letter case.
class Designation {
 public:
  explicit Designation(std::string_view text) : text_(text) {
    std::ranges::transform(text_, text_.begin(), [](char c) { return lower(c); });
    skip(0);
  }

  [[nodiscard]] const std::string& rest() const { return text_; }

  bool take(std::initializer_list<std::string_view> words) {
    const auto* word =
        std::ranges::find_if(words, [&](std::string_view some) { return text_.starts_with(some); });
    if (word != words.end()) skip(word->size());
    return word != words.end();
  }

  /// With any fraction, as in `1 1/2`.
  std::optional<double> number() {
    const std::optional<double> whole = decimal();
    if (!whole) return {};
    if (take({"/"})) return *whole / decimal().value_or(0);
    const bool mixed = text_.size() > 2 && is_digit(text_[0]) && text_[1] == '/';
    return mixed ? *whole + number().value_or(0) : *whole;
  }

 private:
  void skip(std::size_t count) { text_.erase(0, text_.find_first_not_of(" -,", count)); }

  std::optional<double> decimal() {
    if (text_.empty() || !is_digit(text_[0])) return {};
    double value = 0;
    const char* end =
        std::from_chars(text_.data(), text_.data() + text_.size(), value, std::chars_format::fixed)
            .ptr;
    skip(end - text_.data());
    return value;
  }

  std::string text_;
};

[[noreturn]] void refuse_form() {
  throw std::domain_error("must be such as NPS 12 sch 40, DN150 XS, 315 mm SDR 11 or NPS 8 DR 17");
}

const NominalSize& nominal(double size, bool metric) {
  const auto sizes = nominal_sizes();
  const auto found = std::ranges::find(sizes, size, metric ? &NominalSize::dn : &NominalSize::nps);
  if (found != sizes.end()) return *found;
  throw std::domain_error(fmt::format(
      "is {} {:g}, which is no standard size from NPS 1/2 to 48; give diameter and wall",
      metric ? "DN" : "NPS", size));
}

TradeSize by_schedule(const NominalSize& size, std::string_view name) {
  std::vector<std::string_view> made;
  for (std::size_t i = 0; i < kSchedules.size(); ++i) {
    const double wall = size.walls.at(i);
    if (wall == 0) continue;
    if (kSchedules.at(i) == name) return {1e-3 * (size.outside - 2 * wall), 1e-3 * wall};
    made.push_back(kSchedules.at(i));
  }
  throw std::domain_error(fmt::format("has no schedule {} in NPS {:g}; use {}", in_quotes(name),
                                      size.nps, fmt::join(made, ", ")));
}

TradeSize by_ratio(double outside, std::optional<double> ratio) {
  if (!ratio || *ratio < 5 || *ratio > 100) throw std::domain_error("needs an SDR from 5 to 100");
  if (outside < 6 || outside > 5000)
    throw std::domain_error("needs an outside diameter from 6 to 5000 mm");
  const double wall = outside / *ratio;
  return {1e-3 * (outside - 2 * wall), 1e-3 * wall};
}

}  // namespace

TradeSize parse_trade_size(std::string_view text) {
  Designation words(text);
  const bool dn = words.take({"dn"});
  bool inches = !dn && words.take({"nps"});
  const std::optional<double> size = words.number();
  inches = (!dn && words.take({"inch", "in.", "in", "\""})) || inches;
  const bool millimetres = !inches && words.take({"mm"});
  if (!size || (!dn && !inches && !millimetres)) refuse_form();
  if (words.take({"sdr", "dr"})) {
    // Some makers mean the outside by DN, and others the bore.
    if (dn)
      throw std::domain_error("must give a plastic pipe by its outside, such as 315 mm SDR 11");
    const std::optional<double> ratio = words.number();
    if (!words.rest().empty()) refuse_form();
    return by_ratio(inches ? nominal(*size, false).outside : *size, ratio);
  }
  words.take({"schedule", "sch.", "sch"});
  if (words.rest().empty() || (millimetres && !dn)) refuse_form();
  return by_schedule(nominal(*size, dn), words.rest());
}

}  // namespace pipewave::io
