#pragma once

#include <optional>
#include <string>

#include "models/math/curve.h"
#include "models/network/signal.h"

namespace pipewave {

/// How a value moves once its event has fired: x₁ + (x₀ − x₁)·(1 − t/T)^exponent, or a table.
struct Change {
  double target = 0;  // for `status`: 1 is open, 0 is closed
  double over = 0;
  double exponent = 1;
  Curve table;           // value by time since the event; if not empty, it replaces the rest
  bool repeats = false;  // the table, without end

  /// The value and its rate of change, `elapsed` seconds after leaving `start`.
  [[nodiscard]] Tangent at(double elapsed, double start) const;
  /// Of one cycle, if it repeats.
  [[nodiscard]] double duration() const { return table.empty() ? over : table.knots().back().x; }
};

struct Condition : Signal {
  bool above = true;
  double value = 0;
  double holding = 0;  // of an event's: how long it must be so without a break
};

struct Event : Signal {
  double at = 0;
  std::optional<Condition> when;  // in place of `at`
  double delay = 0;
  Change change;
  bool among_many = false;  // of a selection, where it need not change each
  bool once = false;        // of a `when`
  std::string words;        // such as "closes to 0 % over 8 s"
};

}  // namespace pipewave
