// A few nodes with any devices between them, in a step in which none switches its mode. A node's
// head follows in closed form from its net inflow, with its spout, its gas or its cavity; a
// device's states follow from its flow. That leaves Newton's method the flows of the links that are
// not idle, and the heads of nodes that no pipe meets. A step that needs more care is left to a
// Circuit.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "solver/hammer/nodes/quick_cluster.h"
#include "solver/newton/circuit.h"

namespace pipewave::solver {

inline constexpr std::size_t kMostDeviceLinks = 12;

/// A value and its slopes by a link's flow and heads, once its states are eliminated.
struct Linear {
  double value = 0;
  double by_flow = 0;
  double by_from = 0;
  double by_to = 0;

  static Linear of(const Dual& dual) {
    return {dual.value, dual.by_flow, dual.by_from, dual.by_to};
  }
  void add(double weight, const Linear& other) {
    value += weight * other.value;
    by_flow += weight * other.by_flow;
    by_from += weight * other.by_from;
    by_to += weight * other.by_to;
  }
};

struct DeviceLink {
  DeviceLink(const Circuit::Link& link, double step);

  Branch* branch;
  std::size_t from;
  std::size_t to;
  double inertia;  // divided by the step
  double offset;
  int states;
  bool stiff = false;
  bool linear = false;
  bool resting = false;  // it passes nothing in its present mode
  bool inert = false;    // and its states stay as they are
  std::optional<double> kink;
  // What its last step says of the next, if `known`.
  bool known = false;
  double trend = 0;  // of the flow, in a step
  std::array<double, kMaxStates> rate{};
  // Within a step.
  Point before;
  std::array<double, kMaxStates> base{};  // x = base + weight·rate(x)
  double weight = 0;
  std::array<Linear, kMaxStates> state_change;
  Linear balance;
  double flow_change = 0;
  bool idle = false;   // its flow depends on no head
  bool bends = false;  // it is not linear in the heads
};

/// After any change of their settings, modes or points from outside. It puts the resting ones last.
void review_devices(std::span<DeviceLink> links);

/// The first `free_count` nodes are free, and a link to the datum leads to the place after the
/// last. Sets the heads, the cavities and the branches' points; if it returns false, none has
/// changed.
[[nodiscard]] bool solve_devices(std::span<QuickNode> nodes, std::size_t free_count,
                                 std::span<DeviceLink> links, double step);

}  // namespace pipewave::solver
