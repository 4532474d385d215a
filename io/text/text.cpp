#include "io/text/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace pipewave::io {
namespace {

constexpr std::size_t kLongestQuote = 80;  // bytes
constexpr std::size_t kLongestWord = 63;   // characters

/// One element for each character, in lower case. Only their equality has meaning.
std::u32string characters(std::string_view text) {
  std::u32string result;
  for (const char c : folded(text.substr(0, 4 * (kLongestWord + 1)))) {
    if (!is_continuation(c) || result.empty()) result.push_back(0);
    result.back() = result.back() << 8U | static_cast<unsigned char>(c);
  }
  return result;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(const std::u32string& a, const std::u32string& b) {
  std::array<std::array<std::size_t, kLongestWord + 1>, 3> rows{};
  for (std::size_t i = 0; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

std::string folded(std::string_view text) {
  std::string result(text);
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = lower(result[i]);
    if (result[i] != '\xD0' || i + 1 == result.size()) continue;
    const auto next = static_cast<unsigned char>(result[i + 1]);
    if (next >= 0x90 && next <= 0x9F) {  // А to П
      result[i + 1] = static_cast<char>(next + 0x20);
    } else if (next >= 0xA0 && next <= 0xAF) {  // Р to Я
      result[i] = '\xD1';
      result[i + 1] = static_cast<char>(next - 0x20);
    }
  }
  return result;
}

std::size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] == ' ' || text[0] == '\t' || text[0] == '\n') return 1;
  if (static_cast<unsigned char>(text[0]) < 0x80) return 0;
  if (text.starts_with("\u00A0")) return 2;
  const std::string_view three = text.substr(0, 3);
  const bool space = (three >= "\u2000" && three <= "\u200B") || three == "\u202F" ||
                     three == "\u205F" || three == "\u3000" || three == "\uFEFF";
  return space && three.size() == 3 ? 3 : 0;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t length = space_length(text)) text.remove_prefix(length);
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && is_continuation(text[last])) --last;
    if (space_length(text.substr(last)) == 0) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '\n') {
      result += "\\n";
    } else if (byte == '\t') {
      result += "\\t";
    } else if (byte < 0x20 || byte == 0x7F) {
      result += fmt::format("\\x{:02x}", byte);
    } else if (byte == 0xC2 && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[++i]));
    } else {
      result += text[i];
    }
  }
  return result;
}

std::string printable_lines(std::string_view text) {
  std::string result;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    result += printable(text.substr(0, end)) + '\n';
    text.remove_prefix(end + 1);
  }
  return result + printable(text);
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kLongestQuote) return '"' + printable(text) + '"';
  std::size_t end = kLongestQuote;
  while (end > 0 && is_continuation(text[end])) --end;
  return '"' + printable(text.substr(0, end)) + "...\"";
}

std::string listed(std::span<const std::string_view> words, std::string_view conjunction) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) result += i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction);
    result += words[i];
  }
  return result;
}

NearestWord::NearestWord(std::string_view typed)
    : typed_(characters(typed)), distance_(std::min<std::size_t>((typed_.size() + 1) / 3, 3) + 1) {}

void NearestWord::consider(std::string_view candidate) {
  const std::u32string other = characters(candidate);
  const auto [shorter, longer] = std::minmax({typed_.size(), other.size()});
  if (longer > kLongestWord || longer - shorter >= distance_) return;
  if (const std::size_t distance = edit_distance(typed_, other); distance < distance_) {
    distance_ = distance;
    best_ = candidate;
  }
}

std::string NearestWord::hint(std::string_view otherwise) const {
  if (best_.empty()) return std::string(otherwise);
  return fmt::format("; did you mean {}?", in_quotes(best_));
}

}  // namespace pipewave::io
