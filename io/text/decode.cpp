#include "io/text/decode.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string_view>
#include <system_error>
#include <utility>

#include "io/text/code_page.h"
#include "io/text/convert.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kPadding = "\0\x1A \t\r\n"sv;
constexpr std::string_view kByteOrderMark = "\uFEFF";
constexpr std::string_view kSaveAsUtf8 = "save the file as plain text in UTF-8";

/// The bytes taken by the UTF-8 character at the front; 0 if it is malformed.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  if (!std::ranges::all_of(text.substr(1, length - 1), is_continuation)) return 0;
  const auto next = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xE0 && next < 0xA0) || (lead == 0xF0 && next < 0x90);
  const bool no_character = (lead == 0xED && next > 0x9F) || (lead == 0xF4 && next > 0x8F);
  return overlong || no_character ? 0 : length;
}

/// The index of the first byte from `start` on that passes `test`, or else the size. Whole blocks
/// are tested without a branch, which the compiler turns into vector code.
template <class Test>
std::size_t find_byte(std::string_view text, std::size_t start, const Test& test) {
  constexpr std::size_t kBlock = 64;
  for (; start + kBlock <= text.size(); start += kBlock) {
    unsigned char found = 0;
    for (std::size_t i = 0; i < kBlock; ++i) found |= test(text[start + i]) ? 1 : 0;
    if (found != 0) break;
  }
  while (start < text.size() && !test(text[start])) ++start;
  return start;
}

/// The start of the text, as far as it is UTF-8.
std::string_view valid_utf8(std::string_view text) {
  const auto beyond_ascii = [](char c) { return static_cast<unsigned char>(c) >= 0x80; };
  std::size_t end = find_byte(text, 0, beyond_ascii);
  while (end < text.size()) {
    const std::size_t length = character_length(text.substr(end));
    if (length == 0) break;
    end = find_byte(text, end + length, beyond_ascii);
  }
  return text.substr(0, end);
}

/// Whether more of the text beyond ASCII is UTF-8 than is not.
bool is_mostly_utf8(std::string_view text) {
  std::ptrdiff_t lead = 0;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length != 1) lead += length == 0 ? -1 : 1;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return lead >= 0;
}

/// UTF-16 or UTF-32, by its mark or by where its zero bytes fall; else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start =
      bytes.substr(0, bytes.find_last_not_of(kPadding) + 1).substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  if (zeros[1] > 8 * zeros[0] + start.size() / 16) return "UTF-16LE";
  if (zeros[0] > 8 * zeros[1] + start.size() / 16) return "UTF-16BE";
  return nullptr;
}

/// Converts as far as it can, and returns whether only padding was left.
bool convert(std::string& text, const char* encoding) {
  return convert_to_utf8(text, encoding).find_first_not_of(kPadding) == std::string::npos;
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length = std::min(text.find('\r', i), text.size()) - i;
    std::memmove(&text[end], &text[i], length);
    end += length;
    i += length;
    if (i == text.size()) break;
    // "\r\r\n" is a Windows line end that was converted twice.
    if (text.compare(i, 3, "\r\r\n") == 0) ++i;
    if (text[i + 1] == '\n') ++i;
    text[end++] = '\n';
  }
  text.resize(end);
}

/// Leaves UTF-8 in the source. Returns false if it stops short at a byte that is no character.
bool make_utf8(Source& source) {
  std::string& text = source.text;
  if (const char* encoding = wide_encoding(text)) return convert(text, encoding);
  const std::string_view valid = valid_utf8(text);
  if (valid.size() == text.size()) return true;
  // Damaged UTF-8 would turn into nonsense if it were taken for a code page.
  if (text.starts_with(kByteOrderMark) || is_mostly_utf8(text)) {
    text.resize(valid.size());
    return false;
  }
  source.code_page = guess_code_page(text);
  return convert(text, source.code_page.c_str());
}

std::string too_large() {
  return fmt::format("it is larger than the limit of {} MB", kLargestInput >> 20U);
}

/// Returns the cause of a failure, or nothing.
std::string read_bytes(const std::filesystem::path& file, std::string& bytes) {
  std::error_code unknown;
  if (const auto size = std::filesystem::file_size(file, unknown); !unknown) {
    if (size > kLargestInput) return too_large();
    bytes.reserve(size);
  }
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"),
                                                               std::fclose);
  if (!stream) return std::generic_category().message(errno);
  std::array<char, 1U << 16U> block;
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), size);
    if (bytes.size() > kLargestInput) return too_large();
  }
  return std::ferror(stream.get()) != 0 ? std::generic_category().message(errno) : "";
}

}  // namespace

Source decode(std::string bytes, std::string name, Source::Kind kind) {
  const auto unreadable = [&](std::string_view cause) {
    return InputError(fmt::format("{}: cannot be read: {}", printable(name), cause));
  };
  if (bytes.size() > kLargestInput) throw unreadable(too_large());
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw unreadable("it is a workbook or an archive; save a table as CSV, and a case as text");
  }
  if (bytes.starts_with("\x89HDF")) throw unreadable("it is an HDF5 file, not text");

  Source source{.name = std::move(name), .text = std::move(bytes), .kind = kind};
  const bool whole = make_utf8(source);
  std::string& text = source.text;
  while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  unify_line_ends(text);
  if (!whole) {
    refuse({&source, static_cast<std::uint32_t>(text.size())},
           fmt::format("the bytes here are not text in the encoding of the rest; {}", kSaveAsUtf8));
  }
  text.resize(text.find_last_not_of(kPadding) + 1);
  if (!text.empty()) text.push_back('\n');

  const std::size_t control = find_byte(text, 0, [](char c) {
    // Below a space, but neither a tab nor a line end.
    const auto byte = static_cast<unsigned char>(c);
    return (byte < 0x20) != (static_cast<unsigned char>(byte - '\t') <= '\n' - '\t');
  });
  if (control != text.size()) {
    refuse({&source, static_cast<std::uint32_t>(control)},
           fmt::format("the control character {} is not text; remove it, or {}",
                       printable({&text[control], 1}), kSaveAsUtf8));
  }
  return source;
}

Source read_source(const std::filesystem::path& file, Source::Kind kind,
                   std::optional<Place> named_at) {
  std::string bytes;
  if (const std::string cause = read_bytes(file, bytes); !cause.empty()) {
    const std::string name = printable(file.string());
    if (named_at) refuse(*named_at, fmt::format("\"{}\" cannot be read: {}", name, cause));
    throw InputError(fmt::format("{}: cannot be read: {}", name, cause));
  }
  return decode(std::move(bytes), file.string(), kind);
}

}  // namespace pipewave::io
