#include "io/epanet/element_ids.h"

#include <fmt/format.h>

#include <algorithm>

namespace pipewave::io::epanet {

ElementIds::ElementIds(File& file, std::string_view kind, std::initializer_list<Section> sections)
    : file_(file), kind_(kind) {
  std::string_view word;
  for (const Block& block : file.blocks()) {
    if (std::ranges::find(sections, block.section) == sections.end()) continue;
    for (std::string_view text = block.body; !text.empty();) {
      const std::string_view line = take_line(text);
      if (std::string_view rest = line; take_word(rest, word)) {
        lines_.push_back({line, block.section});
      }
    }
  }
  entries_ = file.arena().blanks(size());
  for (std::size_t i = 0; i < size(); ++i) {
    if (std::string_view rest = line(i); take_word(rest, word)) {
      entries_[i] = Value::null_at(file.place(word));
      entries_[i].key = word;
    }
  }
  map_ = file.arena().map({}, file.place(file.heading(*sections.begin())));
  map_.first_child = entries_.data();
  map_.count = static_cast<std::uint32_t>(size());

  ids_ = IdIndex(entries_);
  for (const std::size_t repeat : ids_.repeats()) {
    if (file.errors().crowded()) break;
    file.error(
        id(repeat),
        fmt::format("{} id {} is repeated; the first is on line {}", kind, in_quotes(id(repeat)),
                    entries_[ids_.find(id(repeat)).value_or(repeat)].place().line()));
  }
}

std::optional<std::size_t> ElementIds::find(std::string_view id) const {
  if (next_ < size() && entries_[next_].key == id) return next_++;
  const std::optional<std::size_t> found = ids_.find(id);
  if (found) next_ = *found + 1;
  return found;
}

std::optional<std::size_t> ElementIds::require(std::string_view word) const {
  const std::optional<std::size_t> found = find(word);
  if (!found) {
    file_.error(word, word.empty() ? fmt::format("the id of a {} is missing", kind_)
                                   : fmt::format("there is no {} {}{}", kind_, in_quotes(word),
                                                 file_.errors().crowded() ? "" : ids_.hint(word)));
  }
  return found;
}

void ElementIds::define(std::size_t index, Children& keys) {
  const std::string_view name = id(index);
  entries_[index] = keys.map(name);
  entries_[index].key = name;
}

}  // namespace pipewave::io::epanet
