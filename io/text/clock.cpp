#include "io/text/clock.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <utility>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr double kDay = 86400;
constexpr double kHour = 3600;

class Reader {
 public:
  explicit Reader(std::string_view text) : rest_(trimmed(text)) {}

  [[nodiscard]] std::string_view rest() const { return trimmed(rest_); }
  bool skip(std::string_view any) {
    if (rest_.empty() || any.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }
  bool whole(int& number) {
    if (rest_.empty() || !is_digit(rest_.front())) return false;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return error == std::errc() && number <= 9999;
  }
  bool month_name(int& number) {
    constexpr auto kNames = std::to_array<std::string_view>(
        {"January", "February", "March", "April", "May", "June", "July", "August", "September",
         "October", "November", "December"});
    const std::string_view word = rest_.substr(0, rest_.find_first_of("-/., "));
    const auto* name = std::ranges::find_if(kNames, [&](std::string_view one) {
      return word.size() >= 3 && same_word(one.substr(0, word.size()), word);
    });
    if (name == kNames.end()) return false;
    rest_.remove_prefix(word.size());
    number = static_cast<int>(name - kNames.begin()) + 1;
    return true;
  }
  bool skip_all(std::string_view any) {
    const std::size_t count = std::min(rest_.find_first_not_of(any), rest_.size());
    rest_.remove_prefix(count);
    return count > 0;
  }
  double fraction() {
    double sum = 0;
    for (double place = 0.1; !rest_.empty() && is_digit(rest_.front());
         place /= 10, rest_.remove_prefix(1))
      sum += place * (rest_.front() - '0');
    return sum;
  }

 private:
  std::string_view rest_;
};

/// One whose month is named leaves no doubt, and is given with its year first.
std::optional<std::array<int, 3>> read_date(Reader& reader) {
  constexpr std::string_view kMarks = "-/., ";
  int first = 0;
  int second = 0;
  int last = 0;
  const bool month_first = reader.month_name(first);
  if ((!month_first && !reader.whole(first)) || !reader.skip_all(kMarks)) return std::nullopt;
  const bool named = month_first || reader.month_name(second);
  if ((second == 0 && !reader.whole(second)) || !reader.skip_all(kMarks) || !reader.whole(last))
    return std::nullopt;
  reader.skip_all(" T,_");
  if (!named || first > 31) return std::array{first, second, last};
  if (month_first) std::swap(first, second);
  return std::array{last < 100 ? 2000 + last : last, second, first};
}

/// Takes in AM, PM or a zone. False if it is none of them.
bool apply_suffix(std::string_view suffix, int hours, Stamp& stamp) {
  if (suffix.empty() || suffix == "Z" || suffix == "UTC") return true;
  if (const bool late = same_word(suffix, "PM"); late || same_word(suffix, "AM")) {
    stamp.seconds += kHour * (hours % 12 - hours + (late ? 12 : 0));
    return hours <= 12;
  }
  Reader zone(suffix);
  int ahead = 0;
  int minutes = 0;
  if (!zone.skip("+-") || !zone.whole(ahead)) return false;
  if (!(zone.skip(":") && zone.whole(minutes)) && suffix.size() == 5)
    minutes = std::exchange(ahead, ahead / 100) % 100;
  stamp.seconds -= (suffix.front() == '-' ? -1 : 1) * (kHour * ahead + 60 * minutes);
  return zone.rest().empty();
}

std::vector<double> elapsed_by(std::span<const Stamp> stamps, bool day_first) {
  std::vector<double> times;
  double turned = 0;
  for (const Stamp& stamp : stamps) {
    if (stamp.date.has_value() != stamps.front().date.has_value()) return {};
    if (stamp.date) {
      auto [day, month, year] = *stamp.date;
      if (day > 31) {
        std::swap(day, year);
      } else if (!day_first) {
        std::swap(day, month);
      }
      const auto date = std::chrono::year(year < 100 ? 2000 + year : year) / month / day;
      if (month > 12 || day > 31 || !date.ok()) return {};
      const auto days = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
      if (times.empty()) turned = days;
      times.push_back(kDay * (days - turned) + stamp.seconds - stamps.front().seconds);
      continue;
    }
    if (!times.empty() &&
        turned + stamp.seconds - stamps.front().seconds < times.back() - stamp.wraps_at / 2)
      turned += stamp.wraps_at;
    times.push_back(turned + stamp.seconds - stamps.front().seconds);
  }
  return times;
}

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view text) {
  if (text.find(':') == std::string_view::npos) return std::nullopt;
  Stamp stamp;
  Reader reader(text);
  stamp.date = read_date(reader);
  if (!stamp.date) reader = Reader(text);
  int hours = 0;
  int minutes = 0;
  int seconds = 0;
  if (!reader.whole(hours) || !reader.skip(":") || !reader.whole(minutes)) return std::nullopt;
  const bool has_seconds = reader.skip(":");
  if ((has_seconds && !reader.whole(seconds)) || minutes > 59 || seconds > 60) return std::nullopt;
  stamp.seconds = kHour * hours + 60 * minutes + seconds;
  if (reader.skip(has_seconds ? ".,:" : ".,")) {
    if (!has_seconds) stamp = {stamp.date, stamp.seconds / 60, kHour};
    stamp.seconds += reader.fraction();
  }
  return apply_suffix(reader.rest(), hours, stamp) ? std::optional(stamp) : std::nullopt;
}

std::vector<double> elapsed(std::span<const Stamp> stamps) {
  std::vector<double> one = elapsed_by(stamps, true);
  std::vector<double> other = elapsed_by(stamps, false);
  const bool shorter =
      !other.empty() && (one.empty() || std::abs(other.back()) < std::abs(one.back()));
  return shorter ? other : one;
}

}  // namespace pipewave::io
