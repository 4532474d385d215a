// The equations of controllers: the rates of their states, and what their outputs do to the rest.
#include <algorithm>
#include <cmath>

#include "solver/column/equations.h"

namespace pipewave::solver {
namespace {

/// How a measured value changes with one of the plant's numbers.
double slope_by(double& number, const Plant& plant, const Signal& measured) {
  const double value = number;
  const double nudge = 1e-7 * std::max(std::abs(value), 1e-3);
  const double before = plant.measure(measured);
  number += nudge;
  const double after = plant.measure(measured);
  number = value;
  return (after - before) / nudge;
}

}  // namespace

std::size_t Equations::unknown_of(const ControlLoop& loop) const {
  return first_loop_ + ControlLoop::kStates * static_cast<std::size_t>(&loop - plant_.loops.data());
}

void Equations::load_loops(Values y) {
  for (ControlLoop& loop : plant_.loops) {
    std::ranges::copy(y.subspan(unknown_of(loop), ControlLoop::kStates), loop.state.begin());
    const Signal& driven = loop.controller().driven;
    if (plant_.is_acting(loop))
      plant_.links[driven.subject.index].set(driven.quantity, loop.output());
  }
}

// A fixed flow that a controller moves enters the derivative of its groups' continuity.
std::vector<Equations::Slope> Equations::groups_moved_by(const ControlLoop& loop) const {
  const Signal& driven = loop.controller().driven;
  const Row& row = rows_[driven.subject.index];
  std::vector<Slope> groups;
  if (!row.fixed_flow) return groups;
  const double flow = plant_.links[driven.subject.index].response_to(driven.quantity).balance;
  for (const double sign : {1.0, -1.0}) {
    const std::size_t here = sign > 0 ? row.from : row.to;
    const std::size_t there = sign > 0 ? row.to : row.from;
    if (const std::size_t group = derivative_of(here, there); group != kDatum)
      groups.push_back({group, -sign * free_at(group).group_inertia * flow});
  }
  return groups;
}

std::vector<Equations::Slope> Equations::slopes_of(const Signal& measured) const {
  const auto [kind, index] = measured.subject;
  std::vector<Slope> slopes;
  const Branch* device = nullptr;
  if (kind == Element::Kind::node) {
    Site& site = plant_.sites[index];
    if (measured.quantity != Quantity::level)
      return {{unknown_of_[index], slope_by(site.head, plant_, measured)}};
    device = site.store;
    slopes.push_back({unknown_of_[index], slope_by(site.store->point.head_from, plant_, measured)});
  } else {
    device = &plant_.links[index];
  }
  const auto row = std::ranges::find(rows_, device, &Row::branch);
  Point& point = row->branch->point;
  slopes.push_back(
      {static_cast<std::size_t>(row - rows_.begin()), slope_by(point.flow, plant_, measured)});
  for (int k = 0; k < row->states; ++k)
    slopes.push_back({row->first_state + k, slope_by(point.state[k], plant_, measured)});
  return slopes;
}

void Equations::add_loops(Values rates, Results residuals) const {
  for (const ControlLoop& loop : plant_.loops) {
    const std::size_t first = unknown_of(loop);
    for (std::size_t k = first; k < first + ControlLoop::kStates; ++k) residuals[k] = -rates[k];
    if (!plant_.is_acting(loop)) continue;
    for (std::size_t k = first;
         const ControlLoop::Rate& rate : loop.rates(plant_.error_of(loop.controller())))
      residuals[k++] += rate.value;
    for (const auto [group, slope] : groups_moved_by(loop))
      residuals[group] += slope * rates[first];
  }
}

void Equations::differentiate_loops(double shift, const AddEntry& add) const {
  for (const ControlLoop& loop : plant_.loops) {
    const std::size_t first = unknown_of(loop);
    for (std::size_t k = first; k < first + ControlLoop::kStates; ++k) add(k, k, -shift);
    if (!plant_.is_acting(loop)) continue;
    const Controller& controller = loop.controller();
    const std::vector<Slope> measured = slopes_of(controller.measured);
    for (std::size_t k = first;
         const ControlLoop::Rate& rate : loop.rates(plant_.error_of(controller))) {
      for (int state = 0; state < ControlLoop::kStates; ++state)
        add(k, first + state, rate.by_state[state]);
      for (const auto [unknown, slope] : measured) add(k, unknown, -rate.by_error * slope);
      ++k;
    }
    const std::size_t link = controller.driven.subject.index;
    const Row& row = rows_[link];
    const Component::Response response = plant_.links[link].response_to(controller.driven.quantity);
    add(link, first, response.balance);
    for (int k = 0; k < row.states; ++k) add(row.first_state + k, first, response.rates[k]);
    for (const auto [group, slope] : groups_moved_by(loop)) add(group, first, shift * slope);
    for (const double sign : {1.0, -1.0}) {
      const std::size_t group =
          derivative_of(sign > 0 ? row.from : row.to, sign > 0 ? row.to : row.from);
      if (row.inertia > 0 && group != kDatum)
        add(group, first, -sign * free_at(group).group_inertia * response.balance / row.inertia);
    }
  }
}

// The filtered error counts as far as it moves the output.
void Equations::allow_for_loops(Results errors) const {
  for (const ControlLoop& loop : plant_.loops) {
    const Controller& controller = loop.controller();
    const std::size_t first = unknown_of(loop);
    const double allowed = tolerance_ * (controller.high - controller.low);
    errors[first + ControlLoop::kOutput] = errors[first + ControlLoop::kIntegral] = allowed;
    errors[first + ControlLoop::kFiltered] = allowed / std::abs(controller.gain);
  }
}

}  // namespace pipewave::solver
