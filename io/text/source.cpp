#include "io/text/source.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

// The bytes of a long line that are shown on either side of the caret.
constexpr std::size_t kShownBefore = 120;
constexpr std::size_t kShownAfter = 80;

std::size_t width(std::string_view text) {
  return text.size() - std::ranges::count_if(text, is_continuation);
}

/// A line, cut in two at a place.
struct Line {
  std::string_view before;
  std::string_view after;
};

Line line_at(Place place) {
  const std::string_view text = place.source->text;
  const std::string_view before = text.substr(0, place.offset);
  const std::string_view after = text.substr(before.size());
  return {before.substr(before.rfind('\n') + 1), after.substr(0, after.find('\n'))};
}

}  // namespace

std::size_t Place::line() const {
  return 1 + std::ranges::count(std::string_view(source->text).substr(0, offset), '\n');
}

std::string located(Place place, std::string_view message) {
  const Source& source = *place.source;
  if (source.kind == Source::Kind::override) return fmt::format("{}: {}", source.name, message);
  return fmt::format("{}:{}:{}: {}", printable(source.name), place.line(),
                     width(line_at(place).before) + 1, message);
}

std::string illustrated(Place place, std::string_view message) {
  const auto [before, after] = line_at(place);
  if (before.empty() && after.empty()) return located(place, message);
  std::size_t start = before.size() - std::min(before.size(), kShownBefore);
  while (start < before.size() && is_continuation(before[start])) ++start;
  std::size_t end = std::min(after.size(), kShownAfter);
  while (end < after.size() && is_continuation(after[end])) ++end;

  const std::string left = (start > 0 ? "..." : "") + printable(before.substr(start));
  const std::string right = printable(after.substr(0, end)) + (end < after.size() ? "..." : "");
  const std::string number =
      place.source->kind == Source::Kind::override ? "" : std::to_string(place.line());
  const std::size_t margin = std::max<std::size_t>(number.size(), 5);
  return fmt::format("{}\n{:>{}} | {}{}\n{} | {}^", located(place, message), number, margin, left,
                     right, std::string(margin, ' '), std::string(width(left), ' '));
}

void refuse(Place place, std::string_view message) {
  throw InputError(illustrated(place, message));
}

}  // namespace pipewave::io
