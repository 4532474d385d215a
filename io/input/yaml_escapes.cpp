#include "io/input/yaml_escapes.h"

#include <algorithm>
#include <bit>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

/// Turns each \uXhhh\uXhhh that is a high and a low half, where X is `from`, into one with `to`.
bool swap_pairs(std::string& text, char from, char to) {
  const auto is_half = [&](std::size_t at, std::string_view seconds) {
    return at + 6 <= text.size() && text.compare(at, 2, "\\u") == 0 &&
           lower(text[at + 2]) == from && seconds.find(lower(text[at + 3])) != kNone;
  };
  bool found = false;
  for (std::size_t at = text.find('\\'); at != kNone; at = text.find('\\', at + 2)) {
    if (!is_half(at, "89ab") || !is_half(at + 6, "cdef")) continue;
    for (char* digit : {&text[at + 2], &text[at + 8]})
      *digit = static_cast<char>(*digit + to - from);
    found = true;
  }
  return found;
}

}  // namespace

bool disguise_surrogates(std::string& text) { return swap_pairs(text, 'd', 'e'); }

std::string undisguised(std::string scalar, bool double_quoted) {
  if (!double_quoted) {
    swap_pairs(scalar, 'e', 'd');
    return scalar;
  }
  // In UTF-8, U+E800 to U+EBFF are EE Ax xx, and U+EC00 to U+EFFF are EE Bx xx.
  for (std::size_t at = scalar.find('\xEE'); at != kNone && at + 6 <= scalar.size();
       at = scalar.find('\xEE', at + 1)) {
    const auto byte = [&](std::size_t i) {
      return unsigned{static_cast<unsigned char>(scalar[at + i])};
    };
    if (byte(1) >> 4U != 0xA || byte(3) != 0xEE || byte(4) >> 4U != 0xB) continue;
    const auto half = [&](std::size_t i) { return (byte(i) & 0xFU) << 6U | (byte(i + 1) & 0x3FU); };
    const unsigned code = 0x10000 + (half(1) << 10U | half(4));
    std::string character(1, static_cast<char>(0xF0U | code >> 18U));
    for (const unsigned shift : {12U, 6U, 0U})
      character += static_cast<char>(0x80U | (code >> shift & 0x3FU));
    scalar.replace(at, 6, character);
  }
  return scalar;
}

std::string with_whole_characters(std::string_view scalar) {
  std::string text;
  int awaited = 0;
  for (const char byte : scalar) {
    if (is_continuation(byte) && awaited == 0) text += '\xC2';
    awaited = std::max(
        0,
        (is_continuation(byte) ? awaited : std::countl_one(static_cast<unsigned char>(byte))) - 1);
    text += byte;
  }
  return text;
}

}  // namespace pipewave::io
