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

/// The setting that a change takes over: a trip, a start or a load frees a rotor's speed.
[[nodiscard]] constexpr Signal moved_by(const Signal& change) {
  const bool frees = change.quantity == Quantity::trip || change.quantity == Quantity::start ||
                     change.quantity == Quantity::load;
  return {change.subject, frees ? Quantity::speed : change.quantity};
}

}  // namespace pipewave
