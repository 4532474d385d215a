#pragma once

#include <string>
#include <string_view>

#include "models/math/curve.h"
#include "models/network/signal.h"

namespace pipewave {

/// What an instrument recorded: a node's pressure or head, or a link's flow.
struct Measurement : Signal {
  std::string id;
  Curve readings;          // by the instrument's time
  double time_offset = 0;  // added to that, it gives the run's

  [[nodiscard]] std::string_view unit() const {
    if (quantity == Quantity::flow) return "m3/s";
    return quantity == Quantity::pressure ? "Pa" : "m";
  }
};

}  // namespace pipewave
