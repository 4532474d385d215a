#include "io/input/value.h"

#include "io/text/text.h"

namespace pipewave::io {

Value Value::null_at(Place place) {
  Value value;
  value.source = place.source;
  value.key_offset = value.offset = place.offset;
  return value;
}

Value Value::of_text(std::string_view text, Place place) {
  Value value = null_at(place);
  value.kind = Kind::text;
  value.text = text;
  return value;
}

Value Value::of_number(double in_si, Place place) {
  Value value = null_at(place);
  value.kind = Kind::number;
  value.number = in_si;
  return value;
}

Value Value::keyed(std::string_view name, std::uint32_t at) const {
  Value entry = *this;
  entry.key = name;
  entry.key_offset = at;
  return entry;
}

const Value* Value::find(std::string_view name) const {
  for (const Value& child : children()) {
    if (same_word(child.key, name)) return &child;
  }
  return nullptr;
}

const Value* Value::find_id(std::string_view id) const {
  for (const Value& child : children()) {
    if (child.key == id) return &child;
  }
  return nullptr;
}

}  // namespace pipewave::io
