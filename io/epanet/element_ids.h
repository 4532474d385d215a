#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/epanet/file.h"
#include "io/input/id_index.h"

namespace pipewave::io::epanet {

/// The nodes or the links of a file, in its order. Their ids are gathered first, because any
/// section may name an element before the row that defines it.
class ElementIds {
 public:
  /// `kind` is "node" or "link". Repeated ids are reported.
  ElementIds(File& file, std::string_view kind, std::initializer_list<Section> sections);

  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  [[nodiscard]] std::string_view id(std::size_t index) const { return entries_[index].key; }
  [[nodiscard]] Section section(std::size_t index) const { return lines_[index].section; }
  [[nodiscard]] std::string_view line(std::size_t index) const { return lines_[index].text; }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view id) const;
  /// The same, but an unknown id is reported.
  [[nodiscard]] std::optional<std::size_t> require(std::string_view word) const;

  /// Gives an element its keys, and leaves `keys` empty.
  void define(std::size_t index, Children& keys);
  [[nodiscard]] const Value& element(std::size_t index) const { return entries_[index]; }
  [[nodiscard]] const Value& map() const { return map_; }

 private:
  struct Line {
    std::string_view text;
    Section section;
  };

  File& file_;
  std::string_view kind_;
  std::vector<Line> lines_;
  std::span<Value> entries_;
  Value map_;
  IdIndex ids_;
  mutable std::size_t next_ = 0;  // sections tend to list elements in the same order
};

}  // namespace pipewave::io::epanet
