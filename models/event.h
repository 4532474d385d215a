#pragma once

#include <cstddef>
#include <optional>

#include "models/curve.h"
#include "models/device.h"

namespace pipewave {

/// A node or a link, by its place in the model.
struct Element {
  enum class Kind { node, link };

  Kind kind = Kind::node;
  std::size_t index = 0;

  bool operator==(const Element&) const = default;
};

/// How a value moves once its event has fired: x₁ + (x₀ − x₁)·(1 − t/T)^exponent, or a table.
struct Change {
  double target = 0;  // for `status`: 1 is open, 0 is closed
  double over = 0;
  double exponent = 1;
  Curve table;  // value by time since the event; if not empty, it replaces the rest

  /// The value and its rate of change, `elapsed` seconds after leaving `start`.
  [[nodiscard]] Tangent at(double elapsed, double start) const;
  [[nodiscard]] double duration() const { return table.empty() ? over : table.knots().back().x; }
};

/// A quantity of a node or link being above or below a value.
struct Condition {
  enum class Quantity { head, pressure, level, flow };

  Element subject;
  Quantity quantity = Quantity::head;
  bool above = true;
  double value = 0;
};

struct Event {
  double at = 0;
  std::optional<Condition> when;  // in place of `at`
  double delay = 0;
  Element subject;
  Setting setting = Setting::status;
  Change change;
};

}  // namespace pipewave
