// The nodes of the textbook solver: one dense Newton iteration on every head and every flow that
// is not inside an elastic pipe.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

namespace pipewave::testing::textbook {

struct Junction {
  double head = 0;
  bool fixed = false;
  double boiling_head = -HUGE_VAL;
  double demand = 0;
  double supply = 0;  // its elastic pipes bring it supply − admittance·head
  double admittance = 0;
  double storage = 0;  // m³ for each metre of head
  double gas = 0;      // cavity·(head − boiling_head)
  double cavity = 0;   // m³
  bool boiling = false;
};

/// What joins two junctions with no wave between: H_from − H_to = loss(Q) + inertia·dQ/dt.
struct Passage {
  std::size_t from = 0;
  std::size_t to = 0;
  std::function<double(double)> loss;
  double flow = 0;
  double inertia = 0;
  bool one_way = false;
  bool seated = false;
  bool closed = false;
};

/// Takes one fully implicit step. Throws std::runtime_error if it finds no solution.
void advance_nodes(std::vector<Junction>& junctions, std::vector<Passage>& passages, double step);

}  // namespace pipewave::testing::textbook
