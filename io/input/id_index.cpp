#include "io/input/id_index.h"

#include <bit>
#include <functional>

#include "io/text/text.h"

namespace pipewave::io {

IdIndex::IdIndex(std::span<const Value> entries)
    : entries_(entries), slots_(std::bit_ceil(2 * entries.size() + 1)) {
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const std::size_t hash = std::hash<std::string_view>()(entries[i].key);
    Slot& slot = slots_[slot_of(entries[i].key, hash)];
    if (slot.count == 0) {
      slot = {static_cast<std::uint32_t>(i + 1), static_cast<std::uint32_t>(hash)};
    } else {
      repeats_.push_back(i);
    }
  }
}

std::size_t IdIndex::slot_of(std::string_view id, std::size_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = hash & mask;
  while (slots_[slot].count != 0 && (slots_[slot].hash != static_cast<std::uint32_t>(hash) ||
                                     entries_[slots_[slot].count - 1].key != id))
    slot = (slot + 1) & mask;
  return slot;
}

std::optional<std::size_t> IdIndex::find(std::string_view id) const {
  const std::uint32_t slot = slots_[slot_of(id, std::hash<std::string_view>()(id))].count;
  return slot == 0 ? std::nullopt : std::optional<std::size_t>(slot - 1);
}

std::string IdIndex::hint(std::string_view id) const {
  NearestWord nearest(id);
  for (const Value& entry : entries_) nearest.consider(entry.key);
  return nearest.hint();
}

}  // namespace pipewave::io
