#pragma once

#include <cstddef>

#include "models/device/quantity.h"

namespace pipewave {

/// A node or a link, by its place in the model.
struct Element {
  enum class Kind { node, link };

  Kind kind = Kind::node;
  std::size_t index = 0;

  bool operator==(const Element&) const = default;
};

/// A quantity of one element: what an event or a pattern changes, and what a condition, a rule or a
/// goal watches.
struct Signal {
  Element subject;
  Quantity quantity = Quantity::head;

  bool operator==(const Signal&) const = default;
};

}  // namespace pipewave
