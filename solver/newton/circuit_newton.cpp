// One Newton iteration of a Circuit. Flows and states are eliminated branch by branch, which
// leaves a symmetric system in the heads. The few branches that would break the symmetry, such as
// a regulating valve, enter it with a stand-in conductance, and a small border system corrects
// them.
#include <algorithm>
#include <cmath>

#include "solver/newton/circuit.h"

namespace pipewave::solver {
namespace {

constexpr double kHeadTolerance = 1e-10;
constexpr double kFlowTolerance = 1e-14;
constexpr double kRelativeTolerance = 1e-14;
/// After a step that changes the flows by this share, the error left is about its square.
constexpr double kNegligibleShare = 1e-7;
constexpr double kNegligibleHead = 1e-4;
/// A flow change that is the difference of terms this large, in m³/s, is spoilt by their rounding.
constexpr double kNoisyFlow = 1e4;
constexpr double kBelowKink = 1e-9;
constexpr double kFlatSlope = 1e-5;

}  // namespace

void Circuit::begin_step() {
  for (std::size_t i = 0; i < free_; ++i) {
    work_[i].old_head = nodes[i].head;
    work_[i].trapped = false;
  }
  for (Row& row : rows_) {
    const Branch& branch = *row.branch;
    row.switches = 0;
    row.old_flow = branch.point.flow;
    if (step_ == 0) continue;
    for (int k = 0; k < row.states; ++k) {
      State& state = states_[row.first_state + k];
      state.base = branch.point.state[k];
      state.weight = step_;
      if (fully_implicit || branch.law->stiff()) continue;
      // The trapezoidal rule, made more implicit where the state would otherwise overshoot.
      const Dual rate = branch.law->rate(k, branch.point);
      double stiffness = -step_ * rate.by_state[k];
      if (const double admittance = nodes[row.from].admittance; branch.to == kDatum) {
        // The head that resists each m³ of flow through this state, against the node and the
        // balance.
        const Dual balance = branch.balance();
        const double spring = -balance.by_state[k] * rate.by_flow;
        stiffness += step_ * spring * admittance / (1 - balance.by_flow * admittance);
      }
      const double explicit_share = 1 / std::max(2.0, stiffness);
      state.base += explicit_share * step_ * rate.value;
      state.weight = (1 - explicit_share) * step_;
    }
  }
}

void Circuit::eliminate_states(Row& row, Dual& balance) {
  const Point& point = row.branch->point;
  State* state = &states_[row.first_state];
  // Each equation is made to read Δx = response·(1, ΔQ, ΔH_from, ΔH_to, other Δx).
  for (int k = 0; k < row.states; ++k) {
    const Dual rate = row.branch->law->rate(k, point);
    Dual equation = state[k].weight * rate + state[k].base - point.x(k);
    if (k == 1) equation = equation + equation.by_state[0] * state[0].response;
    state[k].response = (-1 / equation.by_state[k]) * equation;
    state[k].response.by_state[k] = 0;
  }
  if (row.states == 2) {
    state[1].response.by_state[0] = 0;
    state[0].response = state[0].response + state[0].response.by_state[1] * state[1].response;
  }
  const std::array<double, kMaxStates> by_state = balance.by_state;
  for (int k = 0; k < row.states; ++k) {
    balance = balance + by_state[k] * state[k].response;
    if (!(std::abs(state[k].response.value) <= 1e-11 * std::abs(point.state[k]) + 1e-15)) {
      balanced_ = false;
    }
  }
}

void Circuit::linearise(bool cautious) {
  merit_ = 0;
  balanced_ = true;
  rising_ = false;
  kinks_.clear();
  for (Row& row : rows_) {
    Branch& branch = *row.branch;
    Point& point = branch.point;
    point.head_from = nodes[row.from].head;
    point.head_to = nodes[row.to].head;
    Dual balance = branch.balance();
    if (row.states > 0 && step_ > 0) eliminate_states(row, balance);
    const Tie tie = balance.by_from == 0 ? (balance.by_to == 0 ? Tie::none : Tie::to)
                                         : (balance.by_to == 0 ? Tie::from : Tie::both);
    ties_changed_ = ties_changed_ || tie != row.tie;
    row.tie = tie;
    row.value = balance.value;
    row.slope = -balance.by_flow;
    row.by_from = balance.by_from;
    row.by_to = balance.by_to;
    double tolerance = kFlowTolerance;
    if (tie != Tie::none) {
      if (row.inertia > 0 && step_ > 0) {
        row.value -= row.offset + row.inertia / step_ * (point.flow - row.old_flow);
        row.slope += row.inertia / step_;
      }
      rising_ = rising_ || row.slope < -row.least_slope;
      // With |slope| the iteration is drawn to stable operating points only.
      if (cautious) row.slope = std::abs(row.slope);
      merit_ += row.value * row.value;
      if (row.kink && row.from < free_) kinks_.emplace_back(row.from, *row.kink);
      tolerance = kHeadTolerance +
                  kRelativeTolerance * (std::abs(point.head_from) + std::abs(point.head_to) +
                                        std::abs(row.slope * point.flow));
    }
    balanced_ = balanced_ && std::abs(row.value) <= tolerance;
  }
}

void Circuit::assemble() {
  for (std::size_t i = 0; i < free_; ++i) {
    const Node& node = nodes[i];
    matrix_.ground[i] = node.admittance;
    right_[i] = node.supply - node.admittance * node.head;
    if (node.cavity > 0) right_[i] -= node.cavity / step_;
    if (node.gas > 0) {
      const double swelling = node.gas / (node.head - node.floor) / step_;
      right_[i] += swelling;
      matrix_.ground[i] += swelling / (node.head - node.floor);
    }
  }
  border_.clear();
  for (Row& row : rows_) {
    const bool from_free = !work_[row.from].held;
    const bool to_free = !work_[row.to].held;
    if (from_free && to_free && row.by_from != -row.by_to) {
      border_.push_back(static_cast<std::size_t>(&row - rows_.data()));
      row.base = 0;
      row.from_gain = row.to_gain = 1e-6 / row.least_slope;
    } else {
      const bool flat =
          row.tie != Tie::none && std::abs(row.slope) < std::min(row.least_slope, kFlatSlope);
      const double conductance = 1 / (flat ? row.least_slope : row.slope);
      row.base = row.value * conductance;
      row.from_gain = row.by_from * conductance;
      row.to_gain = -row.by_to * conductance;
    }
    const double flow = row.branch->point.flow + row.base;
    if (row.from < free_ && row.to < free_) {
      matrix_.weight[row.edge] = from_free && to_free ? row.from_gain : 0;
    }
    if (from_free) {
      right_[row.from] -= flow;
      if (!to_free) matrix_.ground[row.from] += row.from_gain;
    }
    if (to_free) {
      right_[row.to] += flow;
      if (!from_free) matrix_.ground[row.to] += row.to_gain;
    }
  }
  for (std::size_t i = 0; i < free_; ++i) {
    if (!work_[i].held) continue;
    matrix_.ground[i] = 1;
    right_[i] = 0;
  }
}

bool Circuit::find_changes() {
  if (ties_changed_) regroup();
  assemble();
  if (!solve_with_border()) return false;
  for (std::size_t i = 0; i < free_; ++i) work_[i].head_change = right_[i];
  double sum = 0;
  noisy_ = false;
  for (Row& row : rows_) {
    const double from = work_[row.from].head_change;
    const double to = work_[row.to].head_change;
    row.flow_change =
        row.base + (row.from_gain == row.to_gain ? row.from_gain * (from - to)
                                                 : row.from_gain * from - row.to_gain * to);
    sum += row.flow_change;
    noisy_ = noisy_ || std::abs(row.from_gain * from) + std::abs(row.to_gain * to) > kNoisyFlow;
    for (int k = 0; k < row.states && step_ > 0; ++k) {
      State& state = states_[row.first_state + k];
      state.change = state.response.value + state.response.by_flow * row.flow_change +
                     state.response.by_from * from + state.response.by_to * to;
    }
  }
  return std::isfinite(sum);
}

void Circuit::move(double share) {
  for (std::size_t i = 0; i < free_; ++i) nodes[i].head += share * work_[i].head_change;
  for (const Row& row : rows_) {
    Point& point = row.branch->point;
    point.flow += share * row.flow_change;
    for (int k = 0; k < row.states && step_ > 0; ++k) {
      point.state[k] += share * states_[row.first_state + k].change;
    }
  }
}

// Free gas keeps the head above the floor, so a step may only approach it. A step also stops at a
// kink, beyond which its slopes are far from true.
double Circuit::admissible_share() const {
  double share = 1;
  for (std::size_t i = 0; i < free_; ++i) {
    const double room = 0.9 * (nodes[i].head - nodes[i].floor);
    if (nodes[i].gas > 0 && -work_[i].head_change > room) {
      share = std::min(share, room / -work_[i].head_change);
    }
  }
  for (const auto& [node, kink] : kinks_) {
    const double way = kink - kBelowKink - nodes[node].head;
    if (std::abs(way) > 10 * kBelowKink && way / work_[node].head_change > 0) {
      share = std::min(share, way / work_[node].head_change);
    }
  }
  return share;
}

bool Circuit::gas_has_settled() const {
  for (std::size_t i = 0; i < free_; ++i) {
    const double allowed = 1e-6 * (nodes[i].head - nodes[i].floor) + 1e-12;
    if (nodes[i].gas > 0 && std::abs(work_[i].head_change) > allowed) return false;
  }
  return true;
}

bool Circuit::step_is_negligible() const {
  // The head of a dead end moves with no change of flow.
  for (std::size_t i = 0; i < free_; ++i) {
    if (std::abs(work_[i].head_change) >
        kNegligibleHead + kNegligibleShare * std::abs(nodes[i].head))
      return false;
  }
  return std::ranges::all_of(rows_, [&](const Row& row) {
    const Point& point = row.branch->point;
    for (int k = 0; k < row.states; ++k) {
      const double change = states_[row.first_state + k].change;
      if (std::abs(change) > 1e-8 * std::abs(point.state[k]) + 1e-15) return false;
    }
    return std::abs(row.flow_change) <= kNegligibleShare * std::abs(point.flow) + kFlowTolerance;
  });
}

double Circuit::relative_flow_change() const {
  double change = 0;
  double total = 0;
  for (const Row& row : rows_) {
    change += std::abs(row.flow_change);
    total += std::abs(row.branch->point.flow);
  }
  return change / (total + kFlowTolerance);
}

}  // namespace pipewave::solver
