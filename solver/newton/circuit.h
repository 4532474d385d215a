// Nodes and branches that must be solved together: a whole network in the steady state, or the
// devices that meet at one place during a time step.
//
// Unknowns are the free nodes' heads, and each branch's flow and states. Newton's method solves
// them with the modes frozen; then the guards are read, modes switch, and it goes on. Where it
// fails, a damped iteration starts again.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "models/math/disjoint_sets.h"
#include "solver/newton/branch.h"
#include "solver/newton/laplacian.h"

namespace pipewave::solver {

class Circuit {
 public:
  /// A node takes in supply − admittance·head from outside the circuit.
  struct Node {
    double head = 0;
    double supply = 0;
    double admittance = 0;
    double floor = -std::numeric_limits<double>::infinity();  // the head at which it boils
    double gas = 0;     // free gas: cavity·(head − floor), constant
    double cavity = 0;  // m³
    bool boiling = false;
  };

  /// A branch between two of the circuit's nodes.
  struct Link {
    Branch* branch = nullptr;
    std::size_t from = 0;
    std::size_t to = 0;
    double inertia = 0;  // s²/m²
    double offset = 0;   // a constant extra loss, in m; both need time to pass
  };

  enum class Result { solved, diverged, switching };

  /// The first `free_count` nodes have unknown heads; the caller sets the heads of the rest.
  Circuit(std::vector<Node> all_nodes, std::size_t free_count, const std::vector<Link>& links);

  /// Solves the steady state if `step` is 0, else the end of an implicit time step.
  Result solve(double step);

  /// For a caller that has taken steps by other means.
  void move_node(std::size_t index, double head, double cavity);

  /// The branches that switched in the last solve, with their modes before it.
  [[nodiscard]] const std::vector<Modes>& switched() const { return switched_; }
  /// The branches that none of their modes fitted in the last time step. Each was left in one.
  [[nodiscard]] std::vector<const Branch*> unsettled() const;
  /// How many rounds, in all solves, Newton's method has left to the damped iteration.
  [[nodiscard]] std::size_t damped_rounds() const { return damped_rounds_; }
  /// After a failure: the branches that kept switching, or the one furthest from balance.
  [[nodiscard]] std::vector<Element> culprits(Result result) const;
  /// The nodes that are cut off from every source, in groups whose demand does not sum to zero.
  [[nodiscard]] std::vector<std::size_t> starved() const;
  [[nodiscard]] bool is_cut_off(std::size_t node) const { return work_[node].pin != kDatum; }

  std::vector<Node> nodes;
  bool fully_implicit = false;  // else states follow the trapezoidal rule where they can

 private:
  /// Which heads a branch's balance depends on.
  enum class Tie : std::uint8_t { none, from, to, both };

  /// How the iteration with one set of modes ends.
  enum class Round : std::uint8_t { solved, switched, diverged };

  struct Row : Link {
    int states = 0;
    int switches = 0;
    std::size_t edge = 0;
    double least_slope = 0;
    double old_flow = 0;
    std::optional<double> kink;
    Tie tie = Tie::none;
    bool unsettled = false;
    // The linearised balance with the states eliminated; slope is −d/dQ.
    double value = 0;
    double slope = 0;
    double by_from = 0;
    double by_to = 0;
    // flow_change = base + from_gain·ΔH_from − to_gain·ΔH_to
    double base = 0;
    double from_gain = 0;
    double to_gain = 0;
    double flow_change = 0;
    std::size_t first_state = 0;
  };

  /// x = base + weight·rate(x), and its linearisation.
  struct State {
    double base = 0;
    double weight = 0;
    Dual response;
    double change = 0;
  };

  struct Work {
    double old_head = 0;
    double head_change = 0;
    double imbalance = 0;      // net inflow
    bool trapped = false;      // it has been cut off in this time step
    bool held = false;         // its head does not move in this iteration
    std::size_t pin = kDatum;  // the held node of its group, if that is cut off
  };

  // circuit_newton.cpp
  void begin_step();
  void linearise(bool cautious);
  void eliminate_states(Row& row, Dual& balance);
  void assemble();
  bool find_changes();
  void move(double share);
  [[nodiscard]] double admissible_share() const;
  [[nodiscard]] bool gas_has_settled() const;
  [[nodiscard]] bool step_is_negligible() const;
  [[nodiscard]] double relative_flow_change() const;

  // circuit_border.cpp
  /// Replaces right_ by the changes of the heads. False if the system is singular.
  bool solve_with_border();
  void find_few_border_flows();
  bool find_many_border_flows();
  [[nodiscard]] static std::array<double, 2> border_slopes(const Row& row);
  [[nodiscard]] static double border_response(const Row& row, const std::vector<double>& heads);

  // circuit_damped.cpp
  Round iterate_damped(int round);
  void return_to_start();
  [[nodiscard]] std::vector<double> scaled_changes() const;

  // circuit.cpp
  Round iterate(int round);
  void regroup();
  bool hold_unfed_groups();
  void sum_imbalances();
  void level_cut_off_groups();
  void trap_cut_off_groups();
  [[nodiscard]] double probed_head(std::size_t node) const;
  bool switch_modes(int round, bool converged);
  bool stays(Row& row) const;
  bool switch_boiling(std::size_t index);
  void cross(Row& row, int guard);
  void finish();

  std::size_t free_;
  double step_ = 0;
  std::vector<Row> rows_;
  std::vector<State> states_;
  std::vector<Work> work_;
  std::vector<std::size_t> border_;  // rows whose dependence on the heads is not symmetric
  std::vector<double> right_, column_, grounds_, border_matrix_, border_flows_;
  std::vector<std::pair<std::size_t, double>> kinks_;  // node and head
  std::vector<Modes> switched_;
  Laplacian matrix_;
  DisjointSets groups_;
  std::size_t next_to_switch_ = 0;
  std::size_t damped_rounds_ = 0;
  double runaway_ = 0;     // m
  double merit_ = 0;       // Σ residual², in m²
  bool balanced_ = false;  // every residual is within tolerance
  bool rising_ = false;    // some loss falls as its flow grows
  bool noisy_ = false;     // rounding in the last step left continuity unmet
  bool ties_changed_ = true;
  bool any_cut_off_ = false;
};

}  // namespace pipewave::solver
