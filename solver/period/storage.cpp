#include "solver/period/storage.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

/// EPANET's tolerances: 0.0005 ft of level, and 10⁻⁶ ft³/s.
constexpr double kLevelTolerance = 1.524e-4;
constexpr double kLeastFlow = 2.8e-8;

}  // namespace

double Storage::Store::volume_at(const Condition& condition, const Medium& medium) const {
  const TankData& data = tank->data();
  double level = condition.value;
  if (condition.quantity == Condition::Quantity::head) level -= data.elevation + data.gas_head;
  if (condition.quantity == Condition::Quantity::pressure)
    level = level / medium.specific_weight() - data.gas_head;
  return data.shape.volume(level);
}

double Storage::Store::time_to(double target) const {
  if (std::abs(net_inflow()) <= kLeastFlow) return HUGE_VAL;
  const double time = std::round((target - volume()) / net_inflow());
  return time > 0 ? time : HUGE_VAL;
}

Storage::Storage(Plant& plant) : plant_(plant) {
  for (const Site& site : plant.sites) {
    auto* tank = site.store != nullptr ? dynamic_cast<Tank*>(site.store->device.get()) : nullptr;
    if (tank == nullptr || !tank->sets_head()) continue;
    stores_.push_back({site.store, tank});
    tank->leave_limits_to_links(plant.model.medium.epanet);
  }
  if (!plant.model.medium.epanet || stores_.empty()) return;
  for (Branch& link : plant.links) {
    if (at(link.from) != nullptr || at(link.to) != nullptr)
      gates_.push_back({&link, link.forward, link.backward});
  }
}

const Storage::Store* Storage::at(std::size_t node) const {
  if (plant_.sites[node].store == nullptr) return nullptr;
  const auto found = std::ranges::lower_bound(
      stores_, node, {}, [](const Store& store) { return store.branch->from; });
  return found != stores_.end() && found->branch->from == node ? &*found : nullptr;
}

double Storage::time_to_limit() const {
  double time = HUGE_VAL;
  for (const Store& store : stores_) {
    time = std::min(time, store.time_to(store.net_inflow() > 0 ? store.tank->most_volume()
                                                               : store.tank->least_volume()));
  }
  return time;
}

// Steps are rounded to a second, so a tank within a second of its limit is there. EPANET counts
// one as empty only once it has overshot.
void Storage::fill(double seconds) {
  for (const Store& store : stores_) {
    const double inflow = store.net_inflow();
    double& volume = store.branch->point.state[0];
    volume += inflow * seconds;
    if (volume + inflow >= store.tank->most_volume()) {
      volume = store.tank->most_volume();
    } else if (volume + (plant_.model.medium.epanet ? -inflow : inflow) <=
               store.tank->least_volume()) {
      volume = store.tank->least_volume();
    }
  }
}

void Storage::open_gates() {
  for (const Gate& gate : gates_) {
    gate.link->forward = gate.forward;
    gate.link->backward = gate.backward;
  }
}

void Storage::gate(double time, Journal* journal) {
  if (gates_.empty()) return;
  for (Store& store : stores_) {
    const TankData& data = store.tank->data();
    const double level = store.tank->level(store.branch->point).value();
    const bool full = !data.overflow && level >= data.max_level - kLevelTolerance;
    const int limit = full ? 1 : (level <= data.min_level + kLevelTolerance ? -1 : 0);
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

void Storage::release(bool keep_gates) {
  for (const Store& store : stores_) store.tank->leave_limits_to_links(false);
  if (!keep_gates) open_gates();
  gates_.clear();
}

}  // namespace pipewave::solver
