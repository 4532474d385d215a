// The common cluster: a few junctions, with demands that may follow pressure, joined by short pipes
// and plain valves. Each head follows in closed form from its node's net inflow, which leaves
// Newton's method only the flows. Anything else that happens, such as a switch or a cavity, is left
// to solve_devices() or a Circuit.
#pragma once

#include <cstddef>
#include <span>

#include "solver/newton/branch.h"

namespace pipewave::solver {

inline constexpr std::size_t kMostQuickLinks = 16;
inline constexpr std::size_t kMostQuickNodes = kMostQuickLinks + 1;

struct QuickNode {
  double head = 0;
  double unloaded = 0;   // its head if no link or spout carried anything
  double impedance = 0;  // 0 if its head is fixed
  double spout = 0;      // half the spout's coefficient, times the impedance
  double elevation = 0;
  double floor = 0;
  // These two are in metres, as volumes times impedance/Δt.
  double cavity = 0;
  double gas = 0;     // cavity·(head − floor)
  double supply = 0;  // m³/s; at a node that no pipe meets, its impedance is 0 and this counts
};

struct QuickLink {
  /// Takes in the branch's present settings and modes. False if they need a Circuit.
  bool refresh();

  Branch* branch = nullptr;
  std::size_t from = 0;
  std::size_t to = 0;
  double inertia = 0;  // divided by the step
  double offset = 0;
  double resistance = 0;
  bool square = false;  // whether the resistance is its law
  bool shut = false;
  bool guarded = false;  // whether its guards depend on the point
};

/// Sets the heads and the branches' points. If it returns false, no head or flow has changed.
[[nodiscard]] bool solve_quickly(std::span<QuickNode> nodes, std::span<const QuickLink> links);

}  // namespace pipewave::solver
