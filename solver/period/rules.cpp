#include "solver/period/rules.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "solver/period/actions.h"

namespace pipewave::solver {
namespace {

using Quantity = Premise::Quantity;
using Relation = Premise::Relation;

bool compare(double value, const Premise& premise) {
  switch (premise.relation) {
    case Relation::equal:
      return std::abs(value - premise.value) <= premise.within;
    case Relation::unequal:
      return std::abs(value - premise.value) > premise.within;
    case Relation::below:
      return value < premise.value;
    case Relation::above:
      return value > premise.value;
    case Relation::at_most:
      return value <= premise.value;
    case Relation::at_least:
      break;
  }
  return value >= premise.value;
}

struct Judge {
  const Plant& plant;
  const Storage& storage;
  double time;
  double elapsed;

  /// A time is equal to any that has passed since the last test.
  [[nodiscard]] bool time_holds(const Premise& premise) const {
    const bool clock = premise.quantity == Quantity::clock;
    const double now =
        clock ? std::fmod(time + plant.model.operation.times.start_clock, kDay) : time;
    if (premise.relation != Relation::equal && premise.relation != Relation::unequal)
      return compare(now, premise);
    const double ago = clock ? std::fmod(now - premise.value + kDay, kDay) : now - premise.value;
    return (ago >= 0 && ago < elapsed) == (premise.relation == Relation::equal);
  }

  [[nodiscard]] double demand_at(std::size_t node) const {
    if (plant.sites[node].store == nullptr && !plant.sites[node].fixed)
      return plant.deliveries()[node];
    double inflow = 0;
    for (const Branch& link : plant.links) {
      inflow += (link.to == node ? link.point.flow : 0) - (link.from == node ? link.point.flow : 0);
    }
    return inflow;
  }

  /// A tank's level is fresh; every other value is that of the last solve.
  [[nodiscard]] std::optional<double> node_value(std::size_t node, Quantity quantity) const {
    if (quantity == Quantity::demand) return demand_at(node);
    const Storage::Store* store = storage.at(node);
    if (quantity == Quantity::fill_time || quantity == Quantity::drain_time) {
      const bool fill = quantity == Quantity::fill_time;
      if (store == nullptr || (fill ? store->net_inflow() : -store->net_inflow()) <= 1e-8)
        return std::nullopt;
      return ((fill ? store->tank->most_volume() : store->tank->least_volume()) - store->volume()) /
             store->net_inflow();
    }
    const double elevation = plant.model.nodes[node].elevation;
    const double level = store != nullptr ? *store->tank->level(store->branch->point)
                                          : plant.sites[node].head - elevation;
    if (quantity == Quantity::level) return level;
    const double pressure = level + (store != nullptr ? store->tank->data().gas_head : 0);
    return quantity == Quantity::head ? elevation + pressure
                                      : pressure * plant.model.medium.specific_weight();
  }

  [[nodiscard]] std::optional<double> value_of(const Premise& premise) const {
    if (!premise.subject) {
      return std::transform_reduce(plant.sites.begin(), plant.sites.end(), 0.0, std::plus(),
                                   [](const Site& site) { return std::max(site.demand, 0.0); });
    }
    if (premise.subject->kind == Element::Kind::node)
      return node_value(premise.subject->index, premise.quantity);
    const Branch& link = plant.links[premise.subject->index];
    if (premise.quantity == Quantity::flow) return std::abs(link.point.flow);
    if (premise.quantity == Quantity::status) return static_cast<double>(posture_of(link));
    return setting_of(link,
                      premise.quantity == Quantity::speed ? Setting::speed : Setting::setting);
  }

  bool operator()(const Premise& premise) const {
    if (premise.quantity == Quantity::time || premise.quantity == Quantity::clock)
      return time_holds(premise);
    const std::optional<double> value = value_of(premise);
    return value && compare(*value, premise);
  }
};

}  // namespace

std::vector<Action> due_actions(const Plant& plant, const Storage& storage, double time,
                                double elapsed) {
  const Judge judge{plant, storage, time, elapsed};
  std::vector<Action> actions;
  std::vector<double> priorities;
  for (const Rule& rule : plant.model.operation.rules) {
    const bool holds = std::ranges::all_of(
        rule.clauses, [&](const auto& clause) { return std::ranges::any_of(clause, judge); });
    for (const Action& action : holds ? rule.then : rule.otherwise) {
      const auto place = static_cast<std::size_t>(
          std::ranges::find(actions, action.link, &Action::link) - actions.begin());
      if (place == actions.size()) {
        actions.push_back(action);
        priorities.push_back(rule.priority);
      } else if (rule.priority > priorities[place]) {
        actions[place] = action;
        priorities[place] = rule.priority;
      }
    }
  }
  // As in EPANET, a rule opens only what is shut, and closes only what is not, for whatever cause.
  std::erase_if(actions, [&](const Action& action) {
    if (!action.posture || action.posture == Posture::active) return !would_change(plant, action);
    return (posture_of(plant.links[action.link]) == Posture::closed) ==
           (action.posture == Posture::closed);
  });
  return actions;
}

}  // namespace pipewave::solver
