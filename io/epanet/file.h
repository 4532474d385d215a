#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "io/epanet/sections.h"
#include "io/input/arena.h"
#include "io/input/diagnostics.h"
#include "io/text/number.h"

namespace pipewave::io::epanet {

/// A unit in which the file gives numbers.
struct FileUnit {
  std::string_view name;  // as a case spells it
  double factor = 1;      // to SI
  bool column = false;    // a pressure given as a height of the fluid
  bool disputed = false;  // EPANET 2.2 would take another

  [[nodiscard]] static FileUnit named(std::string_view name);
};

inline constexpr FileUnit kPercent{"%", 0.01};

/// The file being read: its rows, the values that its words stand for, and its mistakes.
/// A `word` is always a part of the source's text, which gives it its place.
class File {
 public:
  File(Arena& arena, const Source& source);

  [[nodiscard]] Arena& arena() const { return arena_; }
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] Diagnostics& errors() { return errors_; }
  [[nodiscard]] Diagnostics& warnings() { return warnings_; }
  [[nodiscard]] Place place(std::string_view word) const { return place_in(source_, word); }
  /// The section's first heading, or else the start of the file.
  [[nodiscard]] std::string_view heading(Section section) const;

  template <class Action>
  void each_row(Section section, const Action& action) const {
    Row row;
    for (const Block& block : blocks_) {
      if (block.section != section) continue;
      for (std::string_view text = block.body; !text.empty();) {
        if (row.read(take_line(text))) action(row);
      }
    }
  }

  void error(std::string_view word, std::string_view message);
  void warn(std::string_view word, std::string_view message);
  /// Reports a word that is none of `choices`.
  void reject(std::string_view word, std::string_view what, std::string_view choices);
  /// Whether the row has a word for each of `columns`. The first one missing is reported.
  bool require(const Row& row, std::string_view kind,
               std::initializer_list<std::string_view> columns);
  /// Warns of the words after the first `count`.
  void ignore_after(const Row& row, std::size_t count);

  /// After a mistake, which names the number as `what`, these return 1.
  [[nodiscard]] double number(std::string_view word, std::string_view what);
  [[nodiscard]] double positive(std::string_view word, std::string_view what);
  [[nodiscard]] double not_negative(std::string_view word, std::string_view what);
  /// A time such as `1.5`, `1:30`, `90 MIN` or `1:30 PM`. `unit` may be empty.
  [[nodiscard]] double hours(std::string_view word, std::string_view unit);

  [[nodiscard]] Value text(std::string_view text, std::string_view word) const {
    return Value::of_text(text, place(word));
  }
  [[nodiscard]] Value quantity(double amount, const FileUnit& unit, std::string_view word) const;
  /// The first that quantity() has read in a disputed unit.
  [[nodiscard]] std::optional<std::string_view> disputed_word() const { return disputed_; }
  /// Whole seconds, in the largest unit that divides them.
  [[nodiscard]] Value time(double seconds, std::string_view word) const;
  [[nodiscard]] Value pair(const Value& first, const Value& second) const;

 private:
  [[nodiscard]] double unusual_number(std::string_view word, std::string_view what);
  [[nodiscard]] DecimalMark decimal_mark();

  Arena& arena_;
  const Source& source_;
  Diagnostics errors_;
  Diagnostics warnings_;
  std::vector<Block> blocks_;
  std::optional<DecimalMark> mark_;
  mutable std::optional<std::string_view> disputed_;
};

/// The children of a map or a list, while it is built. It may be reused.
class Children {
 public:
  explicit Children(const File& file) : file_(file) {}

  void add(const Value& item) { values_.push_back(item); }
  void add(std::string_view key, const Value& value) { values_.emplace_back(value).key = key; }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] const Value& front() const { return values_.front(); }

  /// These place the result at `word`, and leave this object empty.
  [[nodiscard]] Value map(std::string_view word);
  [[nodiscard]] Value list(std::string_view word);

 private:
  const File& file_;
  std::vector<Value> values_;
};

}  // namespace pipewave::io::epanet
