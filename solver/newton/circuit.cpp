// The outer loop of a Circuit: when to stop, which modes switch, and what is cut off.
#include "solver/newton/circuit.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace pipewave::solver {
namespace {

constexpr int kMostIterations = 300;  // between two switches
constexpr int kPlainIterations = 12;  // before the safeguards change
constexpr int kPlainRounds = 4;
constexpr int kMostHalvings = 8;
constexpr double kLeastMerit = 1e-18;     // below it, rounding decides whether a step gains
constexpr int kRoundsOfAllSwitches = 12;  // then one at a time, which breaks cycles
constexpr int kRoundsInTurn = 60;         // then in no order, which breaks the rest
constexpr int kMostRounds = 400;
constexpr int kRoundsForEachBranch = 2;
/// After this many switches in one solve, a branch is taken to be in a cycle.
constexpr int kFewSwitches = 4;
constexpr int kManySwitches = 30;
constexpr double kStarvingFlow = 1e-10;
/// How far, at least, a cut-off group's head is taken to run away when its flows do not balance.
constexpr double kRunawayHead = 1e6;

}  // namespace

Circuit::Circuit(std::vector<Node> all_nodes, std::size_t free_count,
                 const std::vector<Link>& links)
    : nodes(std::move(all_nodes)), free_(free_count), work_(nodes.size()), right_(free_count) {
  double flow_sum = 0;
  int sized = 0;
  std::vector<Laplacian::Edge> edges;
  rows_.reserve(links.size());
  for (const Link& link : links) {
    Row& row = rows_.emplace_back(Row{link});
    row.states = link.branch->law->state_count();
    row.kink = link.branch->law->kink();
    row.first_state = states_.size();
    states_.resize(states_.size() + row.states);
    row.edge = edges.size();
    if (link.from < free_ && link.to < free_) edges.emplace_back(link.from, link.to);
    flow_sum += link.branch->law->typical_flow();
    sized += link.branch->law->typical_flow() > 0 ? 1 : 0;
  }
  // A link that loses nothing is given a trace of slope. The residuals stay exact.
  for (Row& row : rows_) {
    const double own = row.branch->law->typical_flow();
    row.least_slope = 1e-7 / (own > 0 ? own : (sized > 0 ? flow_sum / sized : 0.1));
  }
  for (std::size_t i = free_; i < nodes.size(); ++i) work_[i].held = true;
  matrix_ = Laplacian(free_, std::move(edges));
}

Circuit::Result Circuit::solve(double step) {
  step_ = step;
  switched_.clear();
  begin_step();
  const int most = kMostRounds + kRoundsForEachBranch * static_cast<int>(rows_.size());
  for (int round = 0; round < most; ++round) {
    Round end = iterate(round);
    if (end == Round::diverged) end = iterate_damped(round);
    if (end == Round::diverged) return Result::diverged;
    if (end == Round::switched) continue;
    finish();
    return Result::solved;
  }
  return Result::switching;
}

void Circuit::move_node(std::size_t index, double head, double cavity) {
  Node& node = nodes[index];
  const bool boiling = cavity > 0 && node.gas == 0;
  ties_changed_ = ties_changed_ || boiling != node.boiling;
  node.head = head;
  node.cavity = cavity;
  node.boiling = boiling;
}

Circuit::Round Circuit::iterate(int round) {
  const bool steady = step_ == 0;
  bool continuous = false;  // whether the flows have met continuity since the last switch
  bool peeked = round >= kRoundsOfAllSwitches;
  double share = 0;
  double previous_merit = 0;
  int halvings = 0;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const bool late = iteration >= kPlainIterations;
    const bool cautious = steady || late || round >= kPlainRounds;
    linearise(cautious);
    bool converged = continuous && balanced_ && gas_has_settled();
    if (!converged) {
      const bool searching =
          previous_merit > kLeastMerit && (late || !steady) && !(cautious && rising_);
      if (searching && !(merit_ < 0.9 * previous_merit) && halvings < kMostHalvings &&
          (halvings == 0 || !(merit_ < previous_merit))) {
        share /= 2;
        move(-share);
        ++halvings;
        continue;
      }
      previous_merit = continuous && !balanced_ && (late || gas_has_settled()) ? merit_ : 0;
      halvings = 0;
      if (!find_changes()) break;
      share = admissible_share();
      move(share);
      continuous = share == 1 && !noisy_;
      converged = !steady && continuous && gas_has_settled() && step_is_negligible();
    }
    // Polishing modes that are plainly wrong wastes time, and some have no solution at all.
    const bool near = steady && !peeked && relative_flow_change() < 1e-3;
    const bool stuck = iteration > 2 * kPlainIterations && halvings == 0;
    peeked = peeked || near;
    // But the guards of an iterate that has gone astray may be what keeps the modes switching.
    if (stuck && !converged && round >= (steady ? kRoundsOfAllSwitches : kPlainRounds)) break;
    if ((converged || near || stuck) && switch_modes(round, converged)) return Round::switched;
    if (converged) return Round::solved;
  }
  return Round::diverged;
}

// A group of nodes that nothing ties to a known head would make the system singular, so one
// node of it is held.
void Circuit::regroup() {
  ties_changed_ = false;
  const std::size_t anchor = free_;
  groups_.reset(free_ + 1);
  for (std::size_t i = 0; i < free_; ++i) {
    const Node& node = nodes[i];
    if (node.boiling || node.admittance > 0 || node.gas > 0) groups_.join(i, anchor);
  }
  for (const Row& row : rows_) {
    if (row.tie == Tie::none) continue;
    groups_.join(row.tie == Tie::to ? anchor : std::min(row.from, anchor),
                 row.tie == Tie::from ? anchor : std::min(row.to, anchor));
  }
  any_cut_off_ = false;
  for (std::size_t i = 0; i < free_; ++i) {
    const bool cut_off = groups_.find(i) != groups_.find(anchor);
    work_[i].pin = cut_off ? groups_.find(i) : kDatum;
    work_[i].held = nodes[i].boiling || work_[i].pin == i;
    any_cut_off_ = any_cut_off_ || cut_off;
  }
  const auto one_sided = [](const Row& row) { return row.tie == Tie::from || row.tie == Tie::to; };
  for (bool more = std::ranges::any_of(rows_, one_sided); more;) more = hold_unfed_groups();
}

// A regulator fixes a head only with water from its other end. Where that end hangs on the same
// head, as through a bypass, the two are cut off together. True if any were.
bool Circuit::hold_unfed_groups() {
  const std::size_t anchor = free_;
  groups_.reset(free_ + 1);
  for (std::size_t i = 0; i < free_; ++i) {
    if (work_[i].held || nodes[i].admittance > 0 || nodes[i].gas > 0) groups_.join(i, anchor);
  }
  for (const Row& row : rows_) {
    const bool idle = row.tie == Tie::none || (row.tie == Tie::from && work_[row.from].held) ||
                      (row.tie == Tie::to && work_[row.to].held);
    if (!idle) groups_.join(std::min(row.from, anchor), std::min(row.to, anchor));
  }
  bool any = false;
  for (std::size_t i = 0; i < free_; ++i) {
    if (groups_.find(i) == groups_.find(anchor)) continue;
    work_[i].pin = groups_.find(i);
    work_[i].held = work_[i].pin == i;
    any = any_cut_off_ = true;
  }
  return any;
}

void Circuit::sum_imbalances() {
  runaway_ = kRunawayHead;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    runaway_ = std::max(runaway_, 10 * std::abs(nodes[i].head));
    work_[i].imbalance = nodes[i].supply - nodes[i].admittance * nodes[i].head;
    if (nodes[i].cavity > 0) work_[i].imbalance -= nodes[i].cavity / step_;
  }
  for (const Row& row : rows_) {
    work_[row.from].imbalance -= row.branch->point.flow;
    work_[row.to].imbalance += row.branch->point.flow;
  }
}

// A cut-off group takes the mean of the heads beyond its shut links, as if they all wept a little.
void Circuit::level_cut_off_groups() {
  std::vector<bool> levelled(free_);
  const auto known = [&](std::size_t node) {
    return work_[node].pin == kDatum || levelled[work_[node].pin];
  };
  for (bool progress = true; progress;) {
    std::vector<double> offset(free_);
    std::vector<int> count(free_);
    for (const Row& row : rows_) {
      if (row.branch->to == kDatum || known(row.from) == known(row.to)) continue;
      const auto [inside, outside] =
          known(row.from) ? std::pair(row.to, row.from) : std::pair(row.from, row.to);
      offset[work_[inside].pin] += nodes[outside].head - nodes[inside].head;
      ++count[work_[inside].pin];
    }
    progress = false;
    for (std::size_t i = 0; i < free_; ++i) {
      const std::size_t pin = work_[i].pin;
      if (pin == kDatum || count[pin] == 0) continue;
      nodes[i].head += offset[pin] / count[pin];
      levelled[pin] = progress = true;
    }
  }
}

// Water that is shut in keeps the mean head that it had before the step, whichever way the
// iteration came. If a valve lets more in and shuts again within the step, it keeps that.
void Circuit::trap_cut_off_groups() {
  for (std::size_t pin = 0; pin < free_; ++pin) {
    if (work_[pin].pin != pin) continue;
    double offset = 0;
    double count = 0;
    for (std::size_t i = pin; i < free_; ++i) {
      if (work_[i].pin != pin) continue;
      if (!work_[i].trapped) offset += work_[i].old_head - nodes[i].head;
      ++count;
    }
    for (std::size_t i = pin; i < free_; ++i) {
      if (work_[i].pin != pin) continue;
      nodes[i].head += offset / count;
      work_[i].trapped = true;
    }
  }
}

double Circuit::probed_head(std::size_t node) const {
  const std::size_t pin = work_[node].pin;
  if (pin == kDatum || std::abs(work_[pin].imbalance) <= kStarvingFlow) return nodes[node].head;
  return nodes[node].head + std::copysign(runaway_, work_[pin].imbalance);
}

void Circuit::cross(Row& row, int guard) {
  Branch& branch = *row.branch;
  if (row.switches++ == 0) switched_.emplace_back(branch);
  const bool was_still = branch.shut() || row.tie == Tie::none;
  const Point before = branch.point;
  branch.cross(guard);
  // A seat has stopped any reverse flow, which must not drag on once it lifts again.
  if (branch.seated && (branch.forward ? row.old_flow < 0 : row.old_flow > 0)) row.old_flow = 0;
  if (step_ == 0 && was_still && branch.point.flow == 0) {
    branch.point.flow = (branch.forward ? 1 : -1) * branch.law->typical_flow();
  }
  if (branch.point.head_from != before.head_from && !work_[row.from].held) {
    nodes[row.from].head = branch.point.head_from;
  }
  // A state that the new mode sets starts afresh from that value.
  for (int k = 0; k < row.states; ++k) {
    if (branch.point.state[k] == before.state[k]) continue;
    states_[row.first_state + k] = {.base = branch.point.state[k], .weight = step_};
  }
}

bool Circuit::switch_boiling(std::size_t index) {
  Node& node = nodes[index];
  if (node.gas > 0) return false;
  if (node.boiling ? work_[index].imbalance <= 0 : probed_head(index) >= node.floor - 1e-9) {
    return false;
  }
  node.boiling = !node.boiling;
  if (node.boiling) node.head = node.floor;
  ties_changed_ = true;
  return true;
}

// Whether a branch that keeps switching is left in a mode whose guard fails.
bool Circuit::stays(Row& row) const {
  if (row.switches < kFewSwitches) return false;
  // The flows inside a starved group mean nothing.
  const bool inside = work_[row.from].pin == work_[row.to].pin;
  if (inside && probed_head(row.from) != nodes[row.from].head) return true;
  // Time goes on with the mode that passes no flow, if it has one.
  row.unsettled =
      step_ > 0 && row.switches >= kManySwitches + (row.tie == Tie::none ? 0 : kFewSwitches);
  return row.unsettled;
}

bool Circuit::switch_modes(int round, bool converged) {
  const bool one_only = round >= kRoundsOfAllSwitches;
  const bool any_boiling = step_ > 0 && std::ranges::any_of(nodes, &Node::boiling);
  if (any_cut_off_ || any_boiling) sum_imbalances();
  if (any_cut_off_) step_ == 0 ? level_cut_off_groups() : trap_cut_off_groups();
  bool any = false;
  // One at a time, the search starts after the last switch, so that no branch has every turn.
  std::size_t index = one_only ? next_to_switch_ : 0;
  if (round >= kRoundsInTurn && !rows_.empty()) {
    std::minstd_rand dice(round);
    dice.discard(2);
    index = dice() % rows_.size();
  }
  for (std::size_t visited = 0; visited < rows_.size(); ++visited, ++index) {
    if (index >= rows_.size()) index = 0;
    Row& row = rows_[index];
    Point& point = row.branch->point;
    point.head_from = probed_head(row.from);
    point.head_to = probed_head(row.to);
    const int guard = row.branch->violated_guard();
    point.head_from = nodes[row.from].head;
    point.head_to = nodes[row.to].head;
    row.unsettled = false;
    if (guard < 0 || (converged && stays(row))) continue;
    cross(row, guard);
    any = true;
    next_to_switch_ = index + 1;
    if (one_only) break;
  }
  // A device that opens, such as an air valve, may keep the node from boiling.
  if (any || step_ == 0) return any;
  std::size_t lowest = kDatum;
  for (std::size_t i = 0; i < free_; ++i) {
    if (nodes[i].boiling) {
      any = switch_boiling(i) || any;
    } else if (nodes[i].gas == 0 &&
               (lowest == kDatum ||
                probed_head(i) - nodes[i].floor < probed_head(lowest) - nodes[lowest].floor)) {
      lowest = i;
    }
  }
  // Nodes start to boil one by one: two that a loss-free link joins cannot both be held.
  return any || (lowest != kDatum && switch_boiling(lowest));
}

void Circuit::finish() {
  for (const Row& row : rows_) {
    if (row.branch->shut()) row.branch->point.flow = 0;
  }
  for (std::size_t i = 0; i < free_ && step_ > 0; ++i) {
    Node& node = nodes[i];
    if (node.gas > 0) {
      node.cavity = node.gas / (node.head - node.floor);
    } else {
      node.cavity = node.boiling ? -work_[i].imbalance * step_ : 0;
    }
  }
}

std::vector<const Branch*> Circuit::unsettled() const {
  std::vector<const Branch*> found;
  for (const Row& row : rows_) {
    if (row.unsettled) found.push_back(row.branch);
  }
  return found;
}

std::vector<Element> Circuit::culprits(Result result) const {
  std::vector<Element> found;
  if (rows_.empty()) return found;
  if (result == Result::switching) {
    const int most = std::ranges::max_element(rows_, {}, &Row::switches)->switches;
    for (const Row& row : rows_) {
      if (4 * row.switches >= most) found.push_back(row.branch->element);
    }
    return found;
  }
  const auto size = [](const Row& row) {
    return std::isnan(row.value) ? HUGE_VAL : std::abs(row.value);
  };
  return {std::ranges::max_element(rows_, {}, size)->branch->element};
}

std::vector<std::size_t> Circuit::starved() const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < free_ && any_cut_off_; ++i) {
    if (probed_head(i) != nodes[i].head) found.push_back(i);
  }
  return found;
}

}  // namespace pipewave::solver
