#include "io/export/sheet.h"

#include <fmt/format.h>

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

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

bool is_among(const std::string& word, std::string_view list) {
  return list.find(' ' + word + ' ') != std::string_view::npos;
}

/// Such as MAR-1, SEP2, 1 Okt or 5 PM: digits with the name of a month or of a half of the day.
bool looks_like_a_date(std::string_view text) {
  constexpr std::string_view kWords =
      " jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june "
      "july "
      "august september october november december mär mrz mai okt dez ene abr ago dic fév avr juin "
      "juil août déc янв фев мар апр май июн июл авг сен окт ноя дек am pm a p ";
  std::string word;
  for (const char c : folded(text) + ' ') {
    if (!is_digit(c) && std::string_view(" -/.,:").find(c) == std::string_view::npos) {
      word += c;
      continue;
    }
    // "P1" and "1A" are ids, where "1 P" is a time.
    const bool after_number = text.size() > 2 && text[text.size() - 2] == ' ' && is_digit(text[0]);
    const bool letter = word.size() == 1 && !after_number;
    if (!word.empty() && (letter || !is_among(word, kWords))) return false;
    word.clear();
  }
  return std::ranges::any_of(text, is_digit);
}

/// Whether a spreadsheet would run the text, or turn it into a number, a date, a truth value or an
/// error that reads otherwise.
bool would_be_altered(std::string_view text) {
  constexpr std::size_t kDigitsShown = 11;
  if (text.empty()) return false;
  const std::string_view bare = trimmed(text);
  if (text[0] == '\t' || text[0] == '\r' || bare.find_first_of("=+-@'") == 0) return true;
  if (std::ranges::all_of(text, is_digit))
    return text.size() > kDigitsShown || (text.size() > 1 && text[0] == '0');
  constexpr std::string_view kValues =
      " true false wahr falsch vrai faux verdadero falso истина ложь #n/a #value! #ref! #div/0! "
      "#name? #num! #null! ";
  if (is_among(folded(bare), kValues) || looks_like_a_date(bare)) return true;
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

/// A file's first line, with commas between its cells. Empty unless it has the form of ours.
std::string header_of(const std::filesystem::path& file) {
  std::string line = first_bytes(file, std::size_t{1} << 20U);
  const std::size_t end = line.find("\"\r\n");
  if (!line.starts_with(std::string(kByteOrderMark) + '"') || end != line.find('\r') - 1) return {};
  line = line.substr(kByteOrderMark.size(), end + 1 - kByteOrderMark.size());
  for (std::size_t at = line.find("\";\""); at != std::string::npos; at = line.find("\";\"", at))
    line[at + 1] = ',';
  return line;
}

bool is_about_sheet(const std::filesystem::path& file) {
  return header_of(file) == R"("attribute","value")" &&
         first_bytes(file, 256).find("\"pipewave_version\"") != std::string::npos;
}

/// Whether an export wrote the file. Its header is this one; or, if it is of another run, starts as
/// this one does, in a folder that holds an export.
bool is_earlier_sheet(const std::filesystem::path& file, const std::string& header) {
  if (file.filename() == "about.csv") return is_about_sheet(file);
  const std::string earlier = header_of(file);
  return earlier == header || (earlier.starts_with(header.substr(0, header.find("\",\"") + 1)) &&
                               is_about_sheet(file.parent_path() / "about.csv"));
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

std::string Sheet::header_line(std::size_t part) const {
  std::string line = as_text_cell(header_.at(0));
  const std::size_t first = 1 + part * (book_.most_columns - 1);
  for (std::size_t i = first; i < std::min(header_.size(), first + book_.most_columns - 1); ++i)
    line += ',' + as_text_cell(header_[i]);
  return line;
}

void Sheet::begin_parts() {
  close();
  for (std::size_t part = 0; part < across_; ++part) {
    const std::string file =
        divided_ ? fmt::format("{}_part{}.csv", name_, ++parts_) : name_ + ".csv";
    book_.files.emplace_back(
        book_.folder / file, std::span(&book_.source, 1),
        FileKind{"a sheet that pipewave exported",
                 [header = header_line(part)](const std::filesystem::path& earlier) {
                   return is_earlier_sheet(earlier, header);
                 }});
    // Without the byte-order mark, Excel takes UTF-8 for the system's code page.
    streams_.emplace_back(book_.files.back().temporary(), std::ios::binary) << kByteOrderMark;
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
  if (book_.keep_going && !book_.keep_going()) throw Workbook::Interrupted();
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
