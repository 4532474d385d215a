#include "io/input/yaml_faults.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "io/input/yaml.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

Place moved(Place place, std::size_t offset) {
  return {place.source, static_cast<std::uint32_t>(offset)};
}

std::size_t line_start(std::string_view text, std::size_t offset) {
  return text.substr(0, offset).rfind('\n') + 1;
}

/// Whether a value may begin at `offset`, going by what stands before it.
bool starts_value(std::string_view text, std::size_t offset) {
  const std::size_t before = text.substr(0, offset).find_last_not_of(" \t");
  return before == kNone || std::string_view(":,[{-=\n").find(text[before]) != kNone;
}

/// Walks the text up to `place`, and throws at a quote that runs on or a bracket left open.
void check_pairs(Place place, std::size_t last_value, bool in_brackets) {
  const std::string_view text = place.source->text;
  const std::size_t end = std::min(text.find('\n', place.offset), text.size());
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < end; ++i) {
    const char c = text[i];
    if (c == '#' && (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\n')) {
      i = std::min(text.find('\n', i), end);
    } else if ((c == '"' || c == '\'') && starts_value(text, i)) {
      const std::size_t close = closing_quote(text, i);
      const bool runs_on = text.substr(i, close - i).find('\n') != kNone;
      if (close == kNone || (runs_on && close >= last_value)) refuse_open_quote(moved(place, i));
      i = close;
    } else if ((c == '[' || c == '{') && starts_value(text, i)) {
      open.push_back(i);
    } else if ((c == ']' || c == '}') && !open.empty() &&
               text[open.back()] == (c == ']' ? '[' : '{')) {
      open.pop_back();
    }
  }
  if (in_brackets && !open.empty()) {
    const char bracket = text[open.back()];
    refuse(moved(place, open.back()), fmt::format("this \"{}\" is not closed; add its \"{}\"",
                                                  bracket, bracket == '[' ? ']' : '}'));
  }
}

constexpr std::string_view kMisplaced =
    "this line does not fit the ones above it; check its indentation, and that each key has a "
    "colon and a space after it";

/// The start of each complaint of yaml-cpp, and what it means to a user.
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kComplaints{{
    {"end of map flow", "a comma or a \"}\" is missing here, or text with a colon needs quotes"},
    {"end of sequence flow", "a comma or a \"]\" is missing here"},
    {"end of map", kMisplaced},
    {"end of sequence", kMisplaced},
    {"illegal map value",
     "a colon is not expected here; check the indentation and the line above, and put text that "
     "holds a colon in quotes"},
    {"illegal flow end", "this bracket closes nothing that is open"},
    {"unknown escape",
     "a backslash in double quotes starts an escape; use single quotes, or forward slashes"},
    {"invalid unicode", "this escape is half of a character, or none"},
    {"the referenced anchor", "this alias names no anchor; define \"&name\" above \"*name\""},
}};

}  // namespace

std::size_t closing_quote(std::string_view text, std::size_t open) {
  const char quote = text[open];
  for (std::size_t i = open + 1; i < text.size(); ++i) {
    const bool escape = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (escape) {
      ++i;
    } else if (text[i] == quote) {
      return i;
    }
  }
  return kNone;
}

void check_indentation(Place place) {
  const std::string_view text = place.source->text;
  const std::size_t first = text.find_first_not_of(' ', line_start(text, place.offset));
  if (first == kNone || text[first] == '\n' || space_length(text.substr(first)) == 0) return;
  const std::string_view rest = trimmed(text.substr(first, text.find('\n', first) - first));
  if (rest.empty() || rest.front() == '#') return;
  refuse(moved(place, first),
         fmt::format("this line is indented with {}, which YAML forbids; indent with spaces",
                     text[first] == '\t' ? "a tab" : "a no-break or other special space"));
}

void check_tag(Place place, std::string_view tag) {
  // The parser gives "?" or "!" for a value with no tag.
  if (tag.size() < 2) return;
  constexpr std::array<std::string_view, 9> kPlain{"str", "int", "float", "bool",        "null",
                                                   "map", "seq", "merge", "python/tuple"};
  const bool standard = take(tag, "tag:yaml.org,2002:");
  if (standard && std::ranges::count(kPlain, tag) > 0) return;
  refuse(place,
         fmt::format("the YAML tag {}{} is not supported; write the plain value, with any unit "
                     "after its number, or put text that begins with \"!\" in quotes",
                     standard ? "!!" : "", printable(tag)));
}

void refuse_open_quote(Place quote) {
  refuse(quote, "this quote is not closed; add the closing quote at the end of the text");
}

void refuse_nesting(Place place) {
  refuse(place, fmt::format("lists and maps are nested more than {} deep", kDeepestNesting));
}

void refuse_syntax(Place place, std::size_t last_value, std::string_view complaint) {
  const std::string_view text = place.source->text;
  for (std::size_t line = line_start(text, last_value); line <= place.offset && line < text.size();
       line = std::min(text.find('\n', line), text.size()) + 1) {
    check_indentation(moved(place, line));
  }
  if (text.substr(line_start(text, place.offset)).starts_with("```")) {
    refuse(place, "this is the fence of a Markdown code block; remove it, and the one at the end");
  }
  check_pairs(place, last_value, complaint.find("flow") != kNone);
  for (const auto& [start, meaning] : kComplaints) {
    if (complaint.starts_with(start)) refuse(place, meaning);
  }
  refuse(place, fmt::format("this is not valid YAML: {}", printable(complaint)));
}

}  // namespace pipewave::io
