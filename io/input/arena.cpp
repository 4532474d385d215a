#include "io/input/arena.h"

#include <algorithm>

namespace pipewave::io {

std::string_view Arena::keep(std::string_view text) {
  if (text.empty()) return {};
  auto* kept = static_cast<char*>(memory_.allocate(text.size(), 1));
  std::ranges::copy(text, kept);
  return {kept, text.size()};
}

const Value* Arena::copy(std::span<const Value> values) {
  if (values.empty()) return nullptr;
  auto* kept = static_cast<Value*>(memory_.allocate(values.size_bytes(), alignof(Value)));
  std::uninitialized_copy(values.begin(), values.end(), kept);
  return kept;
}

std::span<Value> Arena::blanks(std::size_t count) {
  if (count == 0) return {};
  auto* kept = static_cast<Value*>(memory_.allocate(count * sizeof(Value), alignof(Value)));
  std::uninitialized_default_construct_n(kept, count);
  return {kept, count};
}

Value Arena::refilled(Value parent, std::span<const Value> children) {
  parent.first_child = copy(children);
  parent.count = static_cast<std::uint32_t>(children.size());
  return parent;
}

Value Arena::list(std::span<const Value> items, Place place) {
  Value value = Value::null_at(place);
  value.kind = Value::Kind::list;
  return refilled(value, items);
}

Value Arena::map(std::span<const Value> entries, Place place) {
  Value value = Value::null_at(place);
  value.kind = Value::Kind::map;
  return refilled(value, entries);
}

}  // namespace pipewave::io
