#include "solver/period/tanks.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

/// EPANET's tolerances: 0.0005 ft of level, and 10⁻⁶ ft³/s.
constexpr double kLevelTolerance = 1.524e-4;
constexpr double kLeastFlow = 2.8e-8;

}  // namespace

double Tanks::Store::volume_at(const Condition& condition, const Medium& medium) const {
  double level = condition.value;
  if (condition.quantity == Quantity::head) level -= elevation + bounds.gas_head;
  if (condition.quantity == Quantity::pressure)
    level = level / medium.specific_weight() - bounds.gas_head;
  return basin->volume_at(level);
}

double Tanks::Store::time_to(double target) const {
  if (std::abs(net_inflow()) <= kLeastFlow) return HUGE_VAL;
  const double time = std::round((target - volume()) / net_inflow());
  return time > 0 ? time : HUGE_VAL;
}

Tanks::Tanks(Plant& plant) : plant_(plant) {
  for (const Site& site : plant.sites) {
    Basin* basin = site.store != nullptr ? site.store->basin() : nullptr;
    if (basin == nullptr || !site.store->sets_head()) continue;
    stores_.push_back({site.store, basin, basin->bounds(), site.elevation});
    basin->leave_limits_to_links(plant.network.operation.epanet_rules);
  }
  if (!plant.network.operation.epanet_rules || stores_.empty()) return;
  for (Component& link : plant.links) {
    if (at(link.from) != nullptr || at(link.to) != nullptr)
      gates_.push_back({&link, link.forward, link.backward});
  }
}

const Tanks::Store* Tanks::at(std::size_t node) const {
  if (plant_.sites[node].store == nullptr) return nullptr;
  const auto found = std::ranges::lower_bound(
      stores_, node, {}, [](const Store& store) { return store.branch->from; });
  return found != stores_.end() && found->branch->from == node ? &*found : nullptr;
}

double Tanks::time_to_limit() const {
  double time = HUGE_VAL;
  for (const Store& store : stores_) {
    time = std::min(time, store.time_to(store.net_inflow() > 0 ? store.bounds.most_volume
                                                               : store.bounds.least_volume));
  }
  return time;
}

// Steps are rounded to a second, so a tank within a second of its limit is there. EPANET counts
// one as empty only once it has overshot.
void Tanks::fill(double seconds) {
  for (const Store& store : stores_) {
    const double inflow = store.net_inflow();
    double& volume = store.branch->point.state[0];
    volume += inflow * seconds;
    if (volume + inflow >= store.bounds.most_volume) {
      volume = store.bounds.most_volume;
    } else if (volume + (plant_.network.operation.epanet_rules ? -inflow : inflow) <=
               store.bounds.least_volume) {
      volume = store.bounds.least_volume;
    }
  }
}

void Tanks::open_gates() {
  for (const Gate& gate : gates_) {
    gate.link->forward = gate.forward;
    gate.link->backward = gate.backward;
  }
}

void Tanks::gate(double time, Journal* journal) {
  if (gates_.empty()) return;
  for (Store& store : stores_) {
    const double level = store.level();
    const bool full = !store.bounds.overflows && level >= store.bounds.most_level - kLevelTolerance;
    const int limit = full ? 1 : (level <= store.bounds.least_level + kLevelTolerance ? -1 : 0);
    if (std::exchange(store.limit, limit) != limit && limit != 0 && journal != nullptr) {
      journal->log(time, store.branch->element, full ? "full" : "empty");
    }
  }
  open_gates();
  for (const Gate& gate : gates_) {
    if (const Store* store = at(gate.link->from)) gate.link->confine(store->limit);
    if (const Store* store = at(gate.link->to)) {
      gate.link->confine(-store->limit);
      gate.link->seat_at_to = store->limit != 0;
    }
  }
}

void Tanks::release(bool keep_gates) {
  for (const Store& store : stores_) store.basin->leave_limits_to_links(false);
  if (!keep_gates) open_gates();
  gates_.clear();
}

}  // namespace pipewave::solver
