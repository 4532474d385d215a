// The tree that every input format is read into.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

#include "io/text/source.h"

namespace pipewave::io {

/// A value, with its key if it belongs to a map. It owns nothing: an Arena holds its text, its
/// children and its source, so copies share them.
struct Value {
  enum class Kind : std::uint8_t { null, text, number, list, map };

  std::string_view key;
  std::string_view text;  // as written; the word for a null; the unit an imported number had
  union {
    double number = 0;  // already in SI
    const Value* first_child;
  };
  const Source* source = nullptr;
  std::uint32_t key_offset = 0;  // without a key, the same as `offset`
  std::uint32_t offset = 0;
  std::uint32_t count = 0;
  Kind kind = Kind::null;
  bool merged = false;  // brought in by `<<` or `network`, so it yields to the map's own keys

  [[nodiscard]] static Value null_at(Place place);
  [[nodiscard]] static Value of_text(std::string_view text, Place place);
  [[nodiscard]] static Value of_number(double in_si, Place place);
  /// This value as an entry of a map. The key is written at `at` in the same source.
  [[nodiscard]] Value keyed(std::string_view name, std::uint32_t at) const;

  [[nodiscard]] bool is_null() const { return kind == Kind::null; }
  [[nodiscard]] bool is_text() const { return kind == Kind::text; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] std::span<const Value> children() const {
    return count == 0 ? std::span<const Value>() : std::span(first_child, count);
  }
  /// The entry with this key in any letter case, or null.
  [[nodiscard]] const Value* find(std::string_view name) const;
  /// The entry with exactly this key, or null.
  [[nodiscard]] const Value* find_id(std::string_view id) const;

  [[nodiscard]] Place place() const { return {source, offset}; }
  [[nodiscard]] Place key_place() const { return {source, key_offset}; }
};

static_assert(std::is_trivially_copyable_v<Value> && sizeof(Value) <= 64);

}  // namespace pipewave::io
