// What a run means for the one who sizes the pipes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "models/network/signal.h"

namespace pipewave {

/// The worst value at one place, against one limit. In Pa or m/s, or as a share.
struct Finding {
  enum class Limit {
    max_pressure,
    rating,
    min_pressure,
    max_velocity,
    max_pressure_range,
    max_reverse_speed
  };

  Element place;
  Limit limit = Limit::max_pressure;
  double allowed = 0;
  double reached = 0;
  double error = 0;  // of `reached`, if it was estimated

  [[nodiscard]] bool is_pressure() const {
    return limit != Limit::max_velocity && limit != Limit::max_reverse_speed;
  }
  /// Of its place: `node`, `pipe` or `pump`.
  [[nodiscard]] std::string_view kind() const {
    if (place.kind == Element::Kind::node) return "node";
    return limit == Limit::max_reverse_speed ? "pump" : "pipe";
  }
  /// Negative if the limit is passed.
  [[nodiscard]] double margin() const {
    return limit == Limit::min_pressure ? reached - allowed : allowed - reached;
  }
  /// As a share of the limit, which for this counts as at least 1 bar or 1 m/s. Rounding error is
  /// no violation, but a value that is not a number is the worst.
  [[nodiscard]] double relative_margin() const {
    const double scale = std::max(std::abs(allowed), is_pressure() ? 1e5 : 1);
    return std::isnan(margin()) ? -HUGE_VAL : margin() / scale + 1e-9;
  }
  /// By limit, the worst first.
  [[nodiscard]] std::pair<Limit, double> order() const {
    return {limit, std::isnan(margin()) ? -HUGE_VAL : margin()};
  }
  /// Whether a finer grid might fall on the other side of the limit.
  [[nodiscard]] bool is_doubtful() const { return std::abs(reached - allowed) < error; }
  /// The limit's key in the case.
  [[nodiscard]] std::string_view key() const {
    constexpr std::array kKeys{"max_pressure",       "rating",
                               "min_pressure",       "max_velocity",
                               "max_pressure_range", "max_reverse_speed"};
    return kKeys.at(static_cast<std::size_t>(limit));
  }
};

/// A pressure, with where and when it was reached.
struct Peak {
  double pressure = 0;
  double pressure_head = 0;
  Element place;
  std::optional<double> distance;  // in a pipe
  std::optional<double> time;      // at a node of a transient
  double error = 0;                // of the pressure, if it was estimated
};

struct PressureBound {
  std::optional<Peak> at_node;
  std::optional<Peak> in_pipe;  // only where it goes beyond the nodes'

  [[nodiscard]] const std::optional<Peak>& overall() const { return in_pipe ? in_pipe : at_node; }
};

struct Verdict {
  PressureBound highest;
  PressureBound lowest;
  bool judged = false;               // whether there were limits to judge by
  std::vector<Finding> margins;      // the worst place for each limit
  std::vector<Finding> violations;   // by limit, the worst first
  std::vector<Finding> near_misses;  // kept, but by less than their error; in the same order
};

}  // namespace pipewave
