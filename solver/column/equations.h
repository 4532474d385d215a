// A plant as a differential-algebraic system, with its modes frozen.
//
//   branch:  balance(Q, H, x) = I·dQ/dt, where I is 0 for most devices
//   node:    Σ inflow = demand
//   state:   dx/dt = rate(Q, H, x), of a device or a controller
//
// Where only pipes and fixed flows leave a group of nodes, its continuity holds no head, which
// makes the system of index 2. One node of the group takes the time derivative of the group's
// continuity instead. Each part that is cut off keeps its mean head, for as long as its flows
// balance.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "solver/column/integrator.h"
#include "solver/run/timeline.h"

namespace pipewave::solver {

class Equations final : public Dae {
 public:
  Equations(Plant& plant, Timeline& timeline, double tolerance);

  /// Takes in the plant's present modes. Ramps keep their rates until `limit`.
  void freeze(double limit);
  /// Copies the plant's state into the unknowns, and back.
  void gather(std::vector<double>& y) const;
  void load(double time, Values y);
  /// Whether the mode of any branch has ceased to hold in the plant.
  [[nodiscard]] bool must_switch() const;
  /// Whether, in the plant's present modes, a regulator imposes the rate of a pipe's flow.
  [[nodiscard]] bool has_loose_heads();
  /// Widens the scales of the allowances to the plant's present flows.
  void widen_scales();
  [[nodiscard]] bool is_head(std::size_t index) const {
    return index >= rows_.size() && index < rows_.size() + free_.size();
  }
  /// Such as `the flow in pipe "main"`.
  [[nodiscard]] std::string name_of_unknown(std::size_t index) const;

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::size_t root_count() const override { return root_count_; }
  void residual(double time, Values y, Values rates, Results residuals) override;
  [[nodiscard]] const std::vector<Entry>& pattern() const override { return pattern_; }
  void jacobian(double time, double shift, Values y, Results entries) override;
  void roots(double time, Values y, Results values) override;
  void mark_differential(Results marks) const override;
  void allowances(Values y, Results errors) const override;

 private:
  /// A branch. Its flow is the unknown of the same index.
  struct Row {
    Branch* branch = nullptr;
    std::size_t from = kDatum;  // the unknown of each head, or kDatum if that is fixed
    std::size_t to = kDatum;
    std::size_t first_state = 0;
    int states = 0;
    double scale = 0;  // of its flow
    bool fixed_flow = false;
    bool loose = false;      // the rate of a store's state sets its flow
    bool one_sided = false;  // its balance holds one of its two heads, as a regulator's does
    double inertia = 0;      // 0 while its flow is fixed
  };
  /// A node of unknown head. Its equation has the index of that head.
  struct Free {
    std::size_t node = 0;
    std::size_t group = kDatum;  // the equation of its group's derivative, if there is one
    double group_inertia = 0;    // at that equation: 1/Σ(1/I), which makes it a head
    std::size_t pin = kDatum;  // the node whose equation keeps its part's head, if that is cut off
    bool pinned = false;
    bool loose = false;  // only the rate of a flow sets its head, and no group takes that rate
    double pinned_head = 0;
  };

  /// A derivative by an unknown, or a factor in its equation.
  struct Slope {
    std::size_t unknown = 0;
    double value = 0;
  };
  using AddEntry = std::function<void(std::size_t, std::size_t, double)>;

  [[nodiscard]] Free& free_at(std::size_t unknown) { return free_[unknown - rows_.size()]; }
  [[nodiscard]] const Free& free_at(std::size_t unknown) const {
    return free_[unknown - rows_.size()];
  }
  /// The equation that takes the rate of a flow between these two, or kDatum.
  [[nodiscard]] std::size_t derivative_of(std::size_t unknown, std::size_t other_end) const;
  /// Calls add(equation, factor of a flow out of the node, factor of that flow's rate).
  template <class Add>
  void for_equations_of(std::size_t unknown, std::size_t other_end, const Add& add) const;
  template <class Add>
  void differentiate(double shift, const Add& add) const;
  void add_drifts(double time, Results residuals);
  void find_parts_and_groups();
  void spread_looseness();
  void find_loose_flows();
  /// Negative if the flows of a part that is cut off have ceased to balance.
  [[nodiscard]] double balance_margin() const;

  [[nodiscard]] std::size_t unknown_of(const ControlLoop& loop) const;
  [[nodiscard]] std::vector<Slope> groups_moved_by(const ControlLoop& loop) const;
  [[nodiscard]] std::vector<Slope> slopes_of(const Signal& measured) const;
  void load_loops(Values y);
  void add_loops(Values rates, Results residuals) const;
  void differentiate_loops(double shift, const AddEntry& add) const;
  void allow_for_loops(Results errors) const;

  Plant& plant_;
  Timeline& timeline_;
  double tolerance_;
  std::vector<Row> rows_;
  std::vector<Free> free_;
  std::vector<std::size_t> unknown_of_;  // by node
  std::vector<const Branch*> guarded_;
  std::vector<Entry> pattern_;
  std::vector<Timeline::Drift> drifts_;
  std::size_t first_loop_ = 0;
  std::size_t size_ = 0;
  std::size_t root_count_ = 0;
  double last_rate_time_ = 0;
  bool any_pinned_ = false;
};

}  // namespace pipewave::solver
