// An EPANET file as sections of rows of words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/input/diagnostics.h"
#include "io/text/source.h"
#include "io/text/text.h"

namespace pipewave::io::epanet {

enum class Section : std::uint8_t {
  title,
  junctions,
  reservoirs,
  tanks,
  pipes,
  pumps,
  valves,
  demands,
  emitters,
  leakage,
  status,
  patterns,
  curves,
  controls,
  rules,
  energy,
  times,
  options,
  coordinates,
  skipped,  // water quality, drawing and reporting
  end,
};

/// A heading and the lines below it. A section may come in several blocks.
struct Block {
  Section section;
  std::string_view name;  // in capitals, without brackets
  std::string_view heading;
  std::string_view body;
};

/// The blocks before [END], in file order. Unknown headings are reported. Throws InputError if
/// there is no heading at all.
[[nodiscard]] std::vector<Block> split_blocks(const Source& source, Diagnostics& errors,
                                              Diagnostics& warnings);

/// The place of a part of the source's text.
[[nodiscard]] inline Place place_in(const Source& source, std::string_view part) {
  return {&source, static_cast<std::uint32_t>(part.data() - source.text.data())};
}

/// Takes the first line from `text`.
[[nodiscard]] inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() + (line.size() < text.size() ? 1 : 0));
  return line;
}

/// Takes the first word from `line`, without its quotes. False if only a comment is left.
[[nodiscard]] bool take_word(std::string_view& line, std::string_view& word);

/// Whether a word begins with `stem` in any letter case, which is how EPANET knows a keyword.
[[nodiscard]] constexpr bool matches(std::string_view word, std::string_view stem) {
  return same_word(word.substr(0, stem.size()), stem);
}

/// The words of one line. It is meant to be reused, so that lines cost no allocation.
class Row {
 public:
  /// False if the line has no words.
  bool read(std::string_view line);

  [[nodiscard]] std::size_t size() const { return words_.size(); }
  /// Beyond the last word: an empty one, at the end of the row.
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return index < size() ? words_[index] : back().substr(back().size());
  }
  [[nodiscard]] std::string_view back() const { return words_.back(); }

 private:
  std::vector<std::string_view> words_;
};

}  // namespace pipewave::io::epanet
