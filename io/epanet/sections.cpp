#include "io/epanet/sections.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

namespace pipewave::io::epanet {
namespace {

struct Heading {
  std::string_view name;
  Section section;
};

constexpr Heading kHeadings[] = {
    {"TITLE", Section::title},
    {"JUNCTIONS", Section::junctions},
    {"RESERVOIRS", Section::reservoirs},
    {"TANKS", Section::tanks},
    {"PIPES", Section::pipes},
    {"PUMPS", Section::pumps},
    {"VALVES", Section::valves},
    {"DEMANDS", Section::demands},
    {"EMITTERS", Section::emitters},
    {"LEAKAGE", Section::leakage},
    {"STATUS", Section::status},
    {"PATTERNS", Section::patterns},
    {"CURVES", Section::curves},
    {"CONTROLS", Section::controls},
    {"RULES", Section::rules},
    {"ENERGY", Section::energy},
    {"TIMES", Section::times},
    {"OPTIONS", Section::options},
    {"COORDINATES", Section::coordinates},
    {"QUALITY", Section::skipped},
    {"SOURCES", Section::skipped},
    {"REACTIONS", Section::skipped},
    {"MIXING", Section::skipped},
    {"ROUGHNESS", Section::skipped},
    {"REPORT", Section::skipped},
    {"TAGS", Section::skipped},
    {"VERTICES", Section::skipped},
    {"LABELS", Section::skipped},
    {"BACKDROP", Section::skipped},
    {"END", Section::end},
};
constexpr std::size_t kShortestHeading = 4;

constexpr bool is_gap(char c) { return static_cast<unsigned char>(c) <= ' '; }

/// The next "[" that begins a line, or the end of the text.
std::size_t next_heading(std::string_view text, std::size_t from) {
  for (std::size_t at = text.find('[', from); at < text.size(); at = text.find('[', at + 1)) {
    std::size_t start = at;
    while (start > 0 && text[start - 1] != '\n' && is_gap(text[start - 1])) --start;
    if (start == 0 || text[start - 1] == '\n') return at;
  }
  return text.size();
}

const Heading* find_heading(std::string_view name) {
  const auto* found = std::ranges::find_if(kHeadings, [&](const Heading& heading) {
    return same_word(name, heading.name) ||
           (name.size() >= kShortestHeading && matches(heading.name, name));
  });
  return found == std::end(kHeadings) ? nullptr : found;
}

constexpr std::uint64_t kEach = 0x0101010101010101;

/// Marks the first of eight bytes that is below `limit`, and perhaps some after it.
std::uint64_t bytes_below(std::uint64_t bytes, unsigned limit) {
  return (bytes - kEach * limit) & ~bytes & kEach * 0x80;
}

/// Goes on to the first byte that `mark` sets a bit of, or to the last few before the end.
template <class Mark>
const char* skip_by_eights(const char* at, const char* end, const Mark& mark) {
  for (; std::endian::native == std::endian::little && end - at >= 8; at += 8) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, at, sizeof bytes);
    if (const std::uint64_t marks = mark(bytes); marks != 0)
      return at + std::countr_zero(marks) / 8;
  }
  return at;
}

void warn_of_preamble(const Source& source, std::string_view text, Diagnostics& warnings) {
  while (!text.empty()) {
    std::string_view line = take_line(text);
    if (std::string_view word; take_word(line, word)) {
      warnings.add(place_in(source, word), "", "the text before the first section is skipped");
      return;
    }
  }
}

}  // namespace

std::vector<Block> split_blocks(const Source& source, Diagnostics& errors, Diagnostics& warnings) {
  const std::string_view text = source.text;
  std::size_t at = next_heading(text, 0);
  if (at == text.size()) {
    refuse({&source, 0},
           trimmed(text).empty()
               ? "the file is empty; an EPANET network needs [JUNCTIONS] and [PIPES]"
               : "this is not an EPANET input file: it has no section such as [JUNCTIONS]");
  }
  warn_of_preamble(source, text.substr(0, at), warnings);
  std::vector<Block> blocks;
  while (at < text.size()) {
    std::string_view rest = text.substr(at);
    const std::string_view line = take_line(rest);
    const std::string_view name = trimmed(line.substr(1, line.find_first_of("];") - 1));
    const Heading* heading = find_heading(name);
    if (heading != nullptr && heading->section == Section::end) break;
    const std::size_t start = text.size() - rest.size();
    at = next_heading(text, start);
    if (heading != nullptr) {
      blocks.push_back({heading->section, heading->name, line, text.substr(start, at - start)});
      continue;
    }
    NearestWord nearest(name);
    for (const Heading& known : kHeadings) nearest.consider(known.name);
    errors.add(place_in(source, line), "",
               fmt::format("EPANET has no section {}{}", in_quotes(name), nearest.hint()));
  }
  return blocks;
}

bool take_word(std::string_view& line, std::string_view& word) {
  const char* at = line.data();
  const char* const end = at + line.size();
  // Columns are padded with many spaces.
  for (;;) {
    at = skip_by_eights(at, end, [](std::uint64_t bytes) { return bytes ^ kEach * ' '; });
    if (at == end || !is_gap(*at)) break;
    ++at;
  }
  if (at == end || *at == ';') return false;
  const bool quoted = *at == '"';
  const char* const start = quoted ? ++at : at;
  if (quoted) {
    while (at != end && *at != '"') ++at;
  } else {
    at = skip_by_eights(at, end, [](std::uint64_t bytes) {
      return bytes_below(bytes, '!') | bytes_below(bytes ^ kEach * ';', 1);
    });
    while (at != end && !is_gap(*at) && *at != ';') ++at;
  }
  word = {start, at};
  line = {quoted && at != end ? at + 1 : at, end};
  return true;
}

bool Row::read(std::string_view line) {
  words_.clear();
  for (std::string_view word; take_word(line, word);) words_.push_back(word);
  return !words_.empty();
}

}  // namespace pipewave::io::epanet
