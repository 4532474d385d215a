// Small operations on UTF-8 text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace pipewave::io {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr char lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
/// Whether a byte continues a character that an earlier byte began.
[[nodiscard]] constexpr bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

/// Equality that ignores the case of Latin letters, as keys and keywords do.
[[nodiscard]] constexpr bool same_word(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i] && lower(a[i]) != lower(b[i])) return false;
  }
  return true;
}

/// Removes `prefix` from the front of `text`, if it is there.
constexpr bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Latin and Russian letters in lower case.
[[nodiscard]] std::string folded(std::string_view text);
/// The bytes taken by a space of any kind at the front of `text`; 0 if there is none.
[[nodiscard]] std::size_t space_length(std::string_view text);
/// Without spaces of any kind at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] inline std::string first_line(std::string_view text) {
  return std::string(text.substr(0, text.find('\n')));
}

/// With control characters escaped, so that it is safe on a terminal.
[[nodiscard]] std::string printable(std::string_view text);
/// The same for a text of several lines, which keeps its line ends.
[[nodiscard]] std::string printable_lines(std::string_view text);
/// Printable, clipped if long, and in double quotes.
[[nodiscard]] std::string in_quotes(std::string_view text);
/// Its width on a screen, near enough.
[[nodiscard]] inline std::size_t letters_in(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}
/// Such as `1 run` or `2 runs`.
[[nodiscard]] inline std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}
/// Such as `a, b or c`.
[[nodiscard]] std::string listed(std::span<const std::string_view> words,
                                 std::string_view conjunction = "or");

/// Finds what a mistyped word was meant to be.
class NearestWord {
 public:
  explicit NearestWord(std::string_view typed);

  /// The candidate must outlive this object.
  void consider(std::string_view candidate);
  /// Empty if no candidate was near.
  [[nodiscard]] std::string_view best() const { return best_; }
  /// `; did you mean "x"?`, or else `otherwise`.
  [[nodiscard]] std::string hint(std::string_view otherwise = {}) const;

 private:
  std::u32string typed_;
  std::size_t distance_;  // a candidate must be nearer than this
  std::string_view best_;
};

}  // namespace pipewave::io
