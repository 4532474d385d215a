#include "solver/period/rules.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <unordered_map>

#include "solver/period/actions.h"

namespace pipewave::solver {
namespace {

using Relation = RuleCondition::Relation;

bool compare(double value, const RuleCondition& condition) {
  switch (condition.relation) {
    case Relation::equal:
      return std::abs(value - condition.value) <= condition.within;
    case Relation::unequal:
      return std::abs(value - condition.value) > condition.within;
    case Relation::below:
      return value < condition.value;
    case Relation::above:
      return value > condition.value;
    case Relation::at_most:
      return value <= condition.value;
    case Relation::at_least:
      break;
  }
  return value >= condition.value;
}

struct Judge {
  const Plant& plant;
  const Tanks& tanks;
  double time;
  double elapsed;
  // Sums over the whole network, made when the first rule asks.
  mutable std::vector<double> inflows;
  mutable std::optional<double> system_demand;

  /// A time is equal to any that has passed since the last test.
  [[nodiscard]] bool time_holds(const RuleCondition& condition) const {
    const bool clock = condition.quantity == Quantity::clock;
    const double now =
        clock ? std::fmod(time + plant.network.operation.times.start_clock, kDay) : time;
    if (condition.relation != Relation::equal && condition.relation != Relation::unequal)
      return compare(now, condition);
    const double ago =
        clock ? std::fmod(now - condition.value + kDay, kDay) : now - condition.value;
    return (ago >= 0 && ago < elapsed) == (condition.relation == Relation::equal);
  }

  [[nodiscard]] double demand_at(std::size_t node) const {
    if (plant.sites[node].store == nullptr && !plant.sites[node].fixed) return plant.delivery(node);
    if (inflows.empty()) {
      inflows.resize(plant.sites.size());
      for (const Component& link : plant.links) {
        inflows[link.to] += link.point.flow;
        inflows[link.from] -= link.point.flow;
      }
    }
    return inflows[node];
  }

  /// A tank's level is fresh; every other value is that of the last solve.
  [[nodiscard]] std::optional<double> node_value(std::size_t node, Quantity quantity) const {
    if (quantity == Quantity::demand) return demand_at(node);
    const Tanks::Store* store = tanks.at(node);
    if (quantity == Quantity::fill_time || quantity == Quantity::drain_time) {
      const bool fill = quantity == Quantity::fill_time;
      if (store == nullptr || (fill ? store->net_inflow() : -store->net_inflow()) <= 1e-8)
        return std::nullopt;
      return ((fill ? store->bounds.most_volume : store->bounds.least_volume) - store->volume()) /
             store->net_inflow();
    }
    const double elevation = plant.network.nodes[node].elevation;
    const double level = store != nullptr ? store->level() : plant.sites[node].head - elevation;
    if (quantity == Quantity::level) return level;
    const double pressure = level + (store != nullptr ? store->bounds.gas_head : 0);
    return quantity == Quantity::head ? elevation + pressure
                                      : pressure * plant.network.medium.specific_weight();
  }

  [[nodiscard]] std::optional<double> value_of(const RuleCondition& condition) const {
    if (condition.of_system) {
      if (!system_demand) {
        system_demand =
            std::transform_reduce(plant.sites.begin(), plant.sites.end(), 0.0, std::plus(),
                                  [](const Site& site) { return std::max(site.demand, 0.0); });
      }
      return system_demand;
    }
    if (condition.subject.kind == Element::Kind::node)
      return node_value(condition.subject.index, condition.quantity);
    const Component& link = plant.links[condition.subject.index];
    if (condition.quantity == Quantity::flow) return std::abs(link.point.flow);
    if (condition.quantity == Quantity::status) return static_cast<double>(posture_of(link));
    return setting_of(link,
                      condition.quantity == Quantity::speed ? Quantity::speed : Quantity::setting);
  }

  bool operator()(const RuleCondition& condition) const {
    if (condition.quantity == Quantity::time || condition.quantity == Quantity::clock)
      return time_holds(condition);
    const std::optional<double> value = value_of(condition);
    return value && compare(*value, condition);
  }

  /// For a clause that is false: the time before which it stays so.
  [[nodiscard]] double false_until(const std::vector<RuleCondition>& clause) const {
    const double clock = std::fmod(time + plant.network.operation.times.start_clock, kDay);
    double until = HUGE_VAL;
    for (const RuleCondition& condition : clause) {
      const bool daily = condition.quantity == Quantity::clock;
      if ((!daily && condition.quantity != Quantity::time) ||
          condition.relation == Relation::unequal)
        return time;
      if (daily) {
        until = std::min(
            until,
            time - clock + (condition.value >= clock ? std::min(condition.value, kDay) : kDay));
      } else if (condition.value >= time) {
        until = std::min(until, condition.value);
      }
    }
    return until;
  }
};

}  // namespace

Rules::Rules(const Plant& plant, const Tanks& tanks) : plant_(plant), tanks_(tanks) {
  for (std::size_t rule = 0; rule < plant.network.operation.rules.size(); ++rule)
    awake_.insert(awake_.end(), rule);
}

std::vector<Action> Rules::due_actions(double time, double elapsed) {
  for (; !asleep_.empty() && asleep_.begin()->first <= time; asleep_.erase(asleep_.begin()))
    awake_.insert(asleep_.begin()->second);
  const Plant& plant = plant_;
  const Judge judge{plant, tanks_, time, elapsed};
  std::vector<Action> actions;
  std::vector<double> priorities;
  std::unordered_map<std::size_t, std::size_t> places;  // in those two, by link
  for (auto next = awake_.begin(); next != awake_.end();) {
    const auto index = next++;
    const Rule& rule = plant.network.operation.rules[*index];
    const auto failed = std::ranges::find_if(rule.clauses, [&](const auto& clause) {
      return std::ranges::none_of(clause, std::cref(judge));
    });
    const bool holds = failed == rule.clauses.end();
    if (const double until = holds || !rule.otherwise.empty() ? time : judge.false_until(*failed);
        until > time + elapsed) {
      asleep_.emplace(until, *index);
      awake_.erase(index);
    }
    for (const Action& action : holds ? rule.then : rule.otherwise) {
      const std::size_t place = places.emplace(action.link, actions.size()).first->second;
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
