#include "io/export/sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <span>
#include <system_error>
#include <utility>

#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

/// Whether a spreadsheet would run the text, or turn it into a number or a date that reads
/// otherwise.
bool would_be_altered(std::string_view text) {
  constexpr std::size_t kDigitsShown = 11;
  if (text.empty()) return false;
  const std::string_view bare = trimmed(text);
  if (text[0] == '\t' || text[0] == '\r' || bare.find_first_of("=+-@'") == 0) return true;
  if (std::ranges::all_of(text, is_digit))
    return text.size() > kDigitsShown || (text.size() > 1 && text[0] == '0');
  return std::ranges::any_of(bare, is_digit) && bare.find_first_of("eE") != 0 &&
         bare.find_first_not_of("0123456789.,:/+-eE%$() ") == std::string_view::npos;
}

std::string as_text_cell(std::string_view text) {
  std::string cell = would_be_altered(text) ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

/// Names come from the results file, and must not lead out of the folder.
std::string as_file_name(std::string_view name) {
  std::string safe(name);
  std::ranges::replace_if(
      safe, [](char c) { return !is_digit(c) && (lower(c) < 'a' || lower(c) > 'z'); }, '_');
  return safe;
}

}  // namespace

std::vector<std::filesystem::path> Workbook::publish() {
  std::vector<std::filesystem::path> paths;
  paths.reserve(files.size());
  for (StagedFile& file : files) paths.push_back(file.publish());
  return paths;
}

Sheet::Sheet(Workbook& book, std::string_view name, std::vector<std::string> header,
             std::size_t rows)
    : book_(book),
      name_(as_file_name(name)),
      header_(std::move(header)),
      across_(header_.size() < 2 ? 1 : (header_.size() - 2) / (book.most_columns - 1) + 1),
      divided_(across_ > 1 || rows >= book.most_rows) {
  begin_parts();
}

void Sheet::begin_parts() {
  close();
  for (std::size_t part = 0; part < across_; ++part) {
    const std::string file =
        divided_ ? fmt::format("{}_part{}.csv", name_, ++parts_) : name_ + ".csv";
    book_.files.emplace_back(book_.folder / file, std::span(&book_.source, 1));
    // Without the byte-order mark, Excel takes UTF-8 for the system's code page.
    streams_.emplace_back(book_.files.back().temporary(), std::ios::binary) << "\xEF\xBB\xBF";
  }
  row_ = 0;
  for (const std::string& title : header_) put(as_text_cell(title));
}

void Sheet::add(double number) {
  if (row_ == book_.most_rows) begin_parts();
  std::array<char, 32> digits{};
  char* end = digits.data();
  if (std::isfinite(number)) end = std::to_chars(end, end + digits.size(), number).ptr;
  if (book_.decimal_comma) std::replace(digits.data(), end, '.', ',');
  put({digits.data(), end});
}

void Sheet::add(std::string_view text) {
  if (row_ == book_.most_rows) begin_parts();
  put(as_text_cell(text));
}

void Sheet::put(std::string_view cell) {
  if (column_ == 0) {
    for (std::ofstream& stream : streams_) stream << cell;
  } else {
    streams_[(column_ - 1) / (book_.most_columns - 1)] << (book_.decimal_comma ? ';' : ',') << cell;
  }
  if (++column_ < header_.size()) return;
  for (std::ofstream& stream : streams_) stream << "\r\n";
  column_ = 0;
  ++row_;
}

void Sheet::close() {
  for (std::ofstream& stream : streams_) {
    stream.close();
    if (!stream) {
      throw FileError(fmt::format("cannot write {}.csv in \"{}\": {}", name_,
                                  printable(book_.folder.string()),
                                  std::generic_category().message(errno)));
    }
  }
  streams_.clear();
}

}  // namespace pipewave::io
