#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/value.h"

namespace pipewave::io {

/// Finds the entries of a map by id. Ids are text, and keep their letter case.
class IdIndex {
 public:
  IdIndex() = default;
  explicit IdIndex(std::span<const Value> entries);

  /// The first entry with this id.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view id) const;
  [[nodiscard]] std::span<const Value> entries() const { return entries_; }
  /// The entries whose id an earlier one has.
  [[nodiscard]] const std::vector<std::size_t>& repeats() const { return repeats_; }
  /// `; did you mean "x"?` if an id is near this one.
  [[nodiscard]] std::string hint(std::string_view id) const;

 private:
  struct Slot {
    std::uint32_t count = 0;  // of the entries up to its own; 0 if it is free
    std::uint32_t hash = 0;   // spares a look at the entry, which is seldom in the cache
  };

  [[nodiscard]] std::size_t slot_of(std::string_view id, std::size_t hash) const;

  std::span<const Value> entries_;
  // Open addressing, so that a city's ids cost one allocation. A slot holds an index + 1.
  std::vector<Slot> slots_ = std::vector<Slot>(1);
  std::vector<std::size_t> repeats_;
};

}  // namespace pipewave::io
