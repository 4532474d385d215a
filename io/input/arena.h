#pragma once

#include <forward_list>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <utility>

#include "io/input/value.h"

namespace pipewave::io {

/// Builds a tree of values from the leaves up, and owns its parts until it is destroyed.
/// Text given to a value must be a literal, a part of a kept source, or kept here.
class Arena {
 public:
  /// Values of this arena may share those of `base`.
  explicit Arena(std::shared_ptr<const Arena> base = nullptr) : base_(std::move(base)) {}

  const Source& keep(Source source) { return sources_.emplace_front(std::move(source)); }
  [[nodiscard]] std::string_view keep(std::string_view text);
  [[nodiscard]] const Value& keep(const Value& value) { return *copy({&value, 1}); }

  [[nodiscard]] Value list(std::span<const Value> items, Place place);
  /// The entries have their keys; see Value::keyed().
  [[nodiscard]] Value map(std::span<const Value> entries, Place place);
  /// `parent` with other children.
  [[nodiscard]] Value refilled(Value parent, std::span<const Value> children);
  /// Null values for the caller to fill, so that the children of a large map need no copying.
  [[nodiscard]] std::span<Value> blanks(std::size_t count);

 private:
  const Value* copy(std::span<const Value> values);

  std::shared_ptr<const Arena> base_;
  std::pmr::monotonic_buffer_resource memory_;
  std::forward_list<Source> sources_;
};

}  // namespace pipewave::io
