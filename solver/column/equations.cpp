#include "solver/column/equations.h"

#include <algorithm>
#include <cmath>

#include "models/math/disjoint_sets.h"

namespace pipewave::solver {
namespace {

/// Any drift from a group's continuity dies away in this time, in seconds.
constexpr double kDriftTime = 30;
/// Below these, errors are judged absolutely: a share of the flow's scale, metres, and SI.
constexpr double kSmallFlowShare = 0.1;
constexpr double kSmallHead = 1;
constexpr double kSmallState = 1e-5;
/// The error estimate of a head of index 2 grows as the step shrinks, so it is all but left out.
constexpr double kLooseness = 1e7;
/// That of a flow of index 2 is only of first order.
constexpr double kLooseFlowTolerance = 1e-4;
/// In m³/s: above what a Circuit takes for balanced, so that a Circuit then acts on it.
constexpr double kLeastImbalance = 1e-9;
/// The slope given to a link that loses nothing, in metres at the scale of its flow.
constexpr double kTraceOfLoss = 1e-7;

}  // namespace

Equations::Equations(Plant& plant, Timeline& timeline, double tolerance)
    : plant_(plant),
      timeline_(timeline),
      tolerance_(tolerance),
      unknown_of_(plant.sites.size(), kDatum) {
  const std::vector<Branch*> branches = plant.branches();
  size_ = branches.size();
  for (std::size_t node = 0; node < plant.sites.size(); ++node) {
    if (plant.sites[node].fixed) continue;
    unknown_of_[node] = size_++;
    free_.push_back({node});
  }
  std::vector<double> node_scale(plant.sites.size(), 1e-9);
  for (const Branch* branch : branches) {
    for (const std::size_t node : {branch->from, branch->to}) {
      if (node != kDatum)
        node_scale[node] = std::max(node_scale[node], branch->law->typical_flow());
    }
  }
  root_count_ = timeline.conditions().size() + 1;
  for (Branch* branch : branches) {
    const double own = branch->law->typical_flow();
    rows_.push_back({.branch = branch,
                     .from = unknown_of_[branch->from],
                     .to = branch->to == kDatum ? kDatum : unknown_of_[branch->to],
                     .first_state = size_,
                     .states = branch->law->state_count(),
                     .scale = own > 0
                                  ? own
                                  : std::max(node_scale[branch->from],
                                             branch->to == kDatum ? 0 : node_scale[branch->to])});
    size_ += rows_.back().states;
    if (branch->law->guard_count() == 0 && !branch->one_way()) continue;
    guarded_.push_back(branch);
    root_count_ += branch->guard_count();
  }
  first_loop_ = size_;
  size_ += ControlLoop::kStates * plant.loops.size();
}

void Equations::find_parts_and_groups() {
  const std::size_t anchor = free_.size();
  const auto place = [&](std::size_t unknown) {
    return unknown == kDatum ? anchor : unknown - rows_.size();
  };
  DisjointSets parts(anchor + 1);  // by all that ties heads
  DisjointSets firm(anchor + 1);   // by what ties them at once
  for (Row& row : rows_) {
    const Dual balance = row.branch->balance();
    row.fixed_flow = balance.by_from == 0 && balance.by_to == 0;
    row.one_sided = (balance.by_from == 0) != (balance.by_to == 0);
    row.inertia = row.fixed_flow ? 0 : plant_.inertia(*row.branch);
    const std::size_t from = balance.by_from == 0 ? anchor : place(row.from);
    const std::size_t to = balance.by_to == 0 ? anchor : place(row.to);
    parts.join(from, to);
    if (row.inertia == 0) firm.join(from, to);
  }
  const auto cut_off = [&](std::size_t node) { return parts.find(node) != parts.find(anchor); };
  DisjointSets groups(anchor + 1);  // by what passes flow at once
  for (const Row& row : rows_) {
    if (row.fixed_flow || row.inertia > 0) continue;
    const auto end = [&](std::size_t unknown) {
      return row.one_sided && cut_off(place(unknown)) ? anchor : place(unknown);
    };
    groups.join(end(row.from), end(row.to));
  }
  any_pinned_ = false;
  for (std::size_t i = 0; i < anchor; ++i) {
    Free& node = free_[i];
    node.pin = cut_off(i) ? parts.find(i) : kDatum;
    node.pinned = node.pin == i;
    node.pinned_head = plant_.sites[node.node].head;
    node.group = groups.find(i) == groups.find(anchor) ? kDatum : rows_.size() + groups.find(i);
    node.group_inertia = 0;
    node.loose = node.group == kDatum && firm.find(i) != firm.find(anchor);
    any_pinned_ = any_pinned_ || node.pinned;
  }
  spread_looseness();
}

// A group takes its heads from those at the far ends of its pipes.
void Equations::spread_looseness() {
  if (std::ranges::none_of(free_, &Free::loose)) return;
  for (bool spreading = true; spreading;) {
    spreading = false;
    for (const Row& row : rows_) {
      if (row.fixed_flow || row.from == kDatum || row.to == kDatum) continue;
      Free& from = free_at(row.from);
      Free& to = free_at(row.to);
      if (from.loose == to.loose || (from.loose ? to : from).group == kDatum) continue;
      spreading = from.loose = to.loose = true;
    }
  }
}

// They are those at both ends of a regulator that gives a little, as it does to a store.
void Equations::find_loose_flows() {
  std::vector<bool> beside(free_.size());
  for (const Row& row : rows_) {
    if (!row.one_sided || row.branch->to == kDatum || row.branch->balance().by_flow == 0) continue;
    for (const std::size_t end : {row.from, row.to}) {
      if (end != kDatum) beside[end - rows_.size()] = true;
    }
  }
  const auto loose = [&](std::size_t end) {
    return end != kDatum && (beside[end - rows_.size()] || free_at(end).loose);
  };
  const bool any = std::ranges::count(beside, true) > 0;
  for (Row& row : rows_) row.loose = any && (loose(row.from) || loose(row.to));
}

bool Equations::has_loose_heads() {
  find_parts_and_groups();
  return std::ranges::any_of(free_, &Free::loose);
}

void Equations::freeze(double limit) {
  last_rate_time_ = limit * (1 - 1e-14);
  find_parts_and_groups();
  find_loose_flows();
  for (const Row& row : rows_) {
    if (row.inertia == 0) continue;
    for (const std::size_t end : {row.from, row.to}) {
      if (end != kDatum && free_at(end).group != kDatum)
        free_at(free_at(end).group).group_inertia += 1 / row.inertia;
    }
  }
  for (Free& node : free_) node.group_inertia = node.group_inertia > 0 ? 1 / node.group_inertia : 0;
  pattern_.clear();
  differentiate(
      1, [&](std::size_t row, std::size_t column, double) { pattern_.emplace_back(row, column); });
  widen_scales();
}

void Equations::widen_scales() {
  for (Row& row : rows_) row.scale = std::max(row.scale, std::abs(row.branch->point.flow));
}

void Equations::gather(std::vector<double>& y) const {
  y.clear();
  for (const Row& row : rows_) y.push_back(row.branch->point.flow);
  for (const Free& node : free_) y.push_back(plant_.sites[node.node].head);
  for (const Row& row : rows_) {
    for (int k = 0; k < row.states; ++k) y.push_back(row.branch->point.state[k]);
  }
  for (const ControlLoop& loop : plant_.loops)
    y.insert(y.end(), loop.state.begin(), loop.state.end());
}

void Equations::load(double time, Values y) {
  timeline_.apply(time);
  plant_.touched.clear();
  for (std::size_t i = 0; i < free_.size(); ++i)
    plant_.sites[free_[i].node].head = y[rows_.size() + i];
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    row.branch->point.flow = y[i];
    for (int k = 0; k < row.states; ++k) row.branch->point.state[k] = y[row.first_state + k];
  }
  plant_.share_heads();
  load_loops(y);
}

std::size_t Equations::derivative_of(std::size_t unknown, std::size_t other_end) const {
  const std::size_t group = unknown == kDatum ? kDatum : free_at(unknown).group;
  if (group == kDatum || free_at(group).pinned) return kDatum;
  return other_end != kDatum && free_at(other_end).group == group ? kDatum : group;
}

template <class Add>
void Equations::for_equations_of(std::size_t unknown, std::size_t other_end, const Add& add) const {
  if (unknown == kDatum) return;
  const Free& node = free_at(unknown);
  if (node.group != unknown) add(unknown, -1.0, 0.0);
  if (derivative_of(unknown, other_end) == kDatum) return;
  const double inertia = free_at(node.group).group_inertia;
  add(node.group, -inertia / kDriftTime, -inertia);
}

void Equations::residual(double time, Values y, Values rates, Results residuals) {
  load(time, y);
  std::ranges::fill(residuals, 0.0);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    const Branch& branch = *row.branch;
    const double balance = branch.balance().value;
    residuals[i] = balance - row.inertia * rates[i];
    const double rate = row.inertia > 0 ? balance / row.inertia : 0;
    for_equations_of(row.from, row.to, [&](std::size_t equation, double by_flow, double by_rate) {
      residuals[equation] += by_flow * y[i] + by_rate * rate;
    });
    for_equations_of(row.to, row.from, [&](std::size_t equation, double by_flow, double by_rate) {
      residuals[equation] -= by_flow * y[i] + by_rate * rate;
    });
    for (int k = 0; k < row.states; ++k) {
      residuals[row.first_state + k] =
          branch.law->rate(k, branch.point).value - rates[row.first_state + k];
    }
  }
  for (const Free& node : free_) {
    const std::size_t unknown = unknown_of_[node.node];
    if (node.pin != kDatum) residuals[rows_.size() + node.pin] += node.pinned_head - y[unknown];
    const double demand = plant_.draw(node.node).fixed;
    for_equations_of(unknown, kDatum, [&](std::size_t equation, double by_flow, double) {
      residuals[equation] += by_flow * demand;
    });
  }
  add_drifts(time, residuals);
  add_loops(rates, residuals);
}

// The rates of the demands and fixed flows that events are moving.
void Equations::add_drifts(double time, Results residuals) {
  timeline_.list_drifts(std::min(time, last_rate_time_), drifts_);
  const auto add = [&](std::size_t unknown, std::size_t other_end, double rate) {
    for_equations_of(unknown, other_end, [&](std::size_t equation, double, double by_rate) {
      residuals[equation] += by_rate * rate;
    });
  };
  for (const auto& [event, now] : drifts_) {
    const std::size_t index = event->subject.index;
    const bool link = event->subject.kind == Element::Kind::link;
    if (event->quantity == Quantity::demand) {
      const Site& site = plant_.sites[index];
      const bool follows_pressure = site.tap != nullptr
                                        ? site.tap->seated || site.tap->balance().by_from != 0
                                        : site.root_pressure > 0;
      if (!follows_pressure || now.value <= 0) add(unknown_of_[index], kDatum, now.slope);
    } else if (link ? rows_[index].fixed_flow : event->quantity == Quantity::inflow) {
      const Branch& branch = link ? plant_.links[index] : *plant_.sites[index].store;
      const Dual before = branch.balance();
      if (before.by_from != 0) continue;
      constexpr double kLead = 1e-4;
      const double value = plant_.get(*event);
      plant_.set(*event, value + kLead * now.slope);
      const double rate = (branch.balance().value - before.value) / kLead;
      plant_.set(*event, value);
      const std::size_t to = link ? unknown_of_[branch.to] : kDatum;
      add(unknown_of_[branch.from], to, rate);
      add(to, unknown_of_[branch.from], -rate);
    }
  }
}

template <class Add>
void Equations::differentiate(double shift, const Add& add) const {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    const Branch& branch = *row.branch;
    const auto add_slopes = [&](std::size_t equation, const Dual& law, bool by_heads) {
      add(equation, i, law.by_flow);
      if (by_heads && row.from != kDatum) add(equation, row.from, law.by_from);
      if (by_heads && row.to != kDatum) add(equation, row.to, law.by_to);
      for (int k = 0; k < row.states; ++k) add(equation, row.first_state + k, law.by_state[k]);
    };
    Dual balance = branch.balance();
    if (const double least = kTraceOfLoss / row.scale;
        row.inertia == 0 && std::abs(balance.by_flow) < least && !row.fixed_flow) {
      balance.by_flow = -least;
    }
    add_slopes(i, balance, !row.fixed_flow);
    add(i, i, -shift * row.inertia);
    for (const double sign : {1.0, -1.0}) {
      for_equations_of(sign > 0 ? row.from : row.to, sign > 0 ? row.to : row.from,
                       [&](std::size_t equation, double by_flow, double by_rate) {
                         add(equation, i, sign * by_flow);
                         if (row.inertia > 0 && by_rate != 0)
                           add_slopes(equation, (sign * by_rate / row.inertia) * balance, true);
                       });
    }
    for (int k = 0; k < row.states; ++k) {
      add_slopes(row.first_state + k, branch.law->rate(k, branch.point), true);
      add(row.first_state + k, row.first_state + k, -shift);
    }
  }
  for (const Free& node : free_) {
    if (node.pin != kDatum) add(rows_.size() + node.pin, unknown_of_[node.node], -1.0);
  }
  if (!plant_.loops.empty()) differentiate_loops(shift, add);
}

void Equations::jacobian(double time, double shift, Values y, Results entries) {
  load(time, y);
  auto entry = entries.begin();
  differentiate(shift, [&](std::size_t, std::size_t, double value) { *entry++ = value; });
}

void Equations::roots(double time, Values y, Results values) {
  load(time, y);
  auto value = values.begin();
  for (const Branch* branch : guarded_) {
    for (int index = 0; index < branch->guard_count(); ++index) *value++ = branch->guard(index);
  }
  for (const Condition& condition : timeline_.conditions()) *value++ = plant_.margin(condition);
  *value = balance_margin();
}

double Equations::balance_margin() const {
  if (!any_pinned_) return 1;
  std::vector<double> inflow(free_.size());
  std::vector<double> allowed(free_.size(), kLeastImbalance);
  for (const Free& node : free_) {
    if (node.pin != kDatum) inflow[node.pin] -= plant_.draw(node.node).fixed;
  }
  for (const Row& row : rows_) {
    const std::size_t from = row.from == kDatum ? kDatum : free_at(row.from).pin;
    const std::size_t to = row.to == kDatum ? kDatum : free_at(row.to).pin;
    const double flow = row.branch->point.flow;
    for (const auto& [pin, entering] : {std::pair(from, -flow), std::pair(to, flow)}) {
      if (pin == kDatum || from == to) continue;
      inflow[pin] += entering;
      allowed[pin] += tolerance_ * (row.one_sided ? row.scale : std::abs(flow));
    }
  }
  double margin = 1;
  for (std::size_t pin = 0; pin < free_.size(); ++pin) {
    if (free_[pin].pinned) margin = std::min(margin, allowed[pin] - std::abs(inflow[pin]));
  }
  return margin;
}

bool Equations::must_switch() const {
  return balance_margin() < 0 ||
         std::ranges::any_of(
             guarded_, [](const Branch* branch) { return branch->violated_guard() >= 0; });
}

void Equations::mark_differential(Results marks) const {
  for (std::size_t i = 0; i < size_; ++i) {
    marks[i] = (i < rows_.size() ? rows_[i].inertia > 0 : !is_head(i)) ? 1 : 0;
  }
}

void Equations::allowances(Values y, Results errors) const {
  const double tolerance = tolerance_;
  std::size_t i = 0;
  for (const Row& row : rows_) {
    errors[i] = (row.loose ? std::max(tolerance, kLooseFlowTolerance) : tolerance) *
                (std::abs(y[i]) + kSmallFlowShare * row.scale);
    ++i;
  }
  for (const Free& node : free_) {
    errors[i] =
        tolerance * (std::abs(y[i] - plant_.network.nodes[node.node].elevation) + kSmallHead);
    if (node.loose) errors[i] *= kLooseness;
    ++i;
  }
  for (; i < first_loop_; ++i) errors[i] = tolerance * (std::abs(y[i]) + kSmallState);
  allow_for_loops(errors);
}

std::string Equations::name_of_unknown(std::size_t index) const {
  const Network& network = plant_.network;
  if (index < rows_.size()) return "the flow of " + network.label(rows_[index].branch->element);
  if (is_head(index)) {
    return "the head at " + network.label({Element::Kind::node, free_at(index).node});
  }
  if (index >= first_loop_)
    return "controller \"" + network.controllers[(index - first_loop_) / ControlLoop::kStates].id +
           '"';
  const auto owner = std::ranges::find_if(
      rows_, [&](const Row& row) { return index < row.first_state + row.states; });
  return "the state of " + network.label(owner->branch->element);
}

}  // namespace pipewave::solver
