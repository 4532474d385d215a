#include "solver/period/tanks.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

/// EPANET's tolerances: 0.0005 ft of level, and 10⁻⁶ ft³/s.
constexpr double kLevelTolerance = 1.524e-4;
constexpr double kLeastFlow = 2.8e-8;
/// In metres: the overshoot that shortens a step, and the swing that gets a warning.
constexpr double kMostOvershoot = 0.005;
constexpr double kNoticeableSwing = 0.25;
constexpr std::size_t kMostSwings = 4;
/// Full tanks in a row take turns, for a few seconds each, at flows that none would really carry.
constexpr double kMoment = 3;
constexpr int kMostRefills = 100;
/// Of a tank's volume, lost or made in one step.
constexpr double kNoticeableShare = 0.02;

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
  for (Store& store : stores_) {
    const double inflow = store.net_inflow();
    double& volume = store.branch->point.state[0];
    volume += inflow * seconds;
    const double beyond = std::max(store.bounds.overflows ? 0 : volume - store.bounds.most_volume,
                                   store.bounds.least_volume - volume);
    if (plant_.network.operation.epanet_rules && beyond > 2 * std::abs(inflow) &&
        beyond > kNoticeableShare * store.bounds.most_volume)
      store.doubtful = true;
    if (volume + inflow >= store.bounds.most_volume) {
      volume = store.bounds.most_volume;
      const bool chatters =
          inflow > 0 && seconds <= kMoment && !store.bounds.overflows && !gates_.empty();
      if (chatters && ++store.refills >= kMostRefills) store.doubtful = true;
    } else if (volume + (plant_.network.operation.epanet_rules ? -inflow : inflow) <=
               store.bounds.least_volume) {
      volume = store.bounds.least_volume;
    }
  }
}

std::vector<Tanks::Moment> Tanks::moment() const {
  std::vector<Moment> all;
  all.reserve(stores_.size());
  for (const Store& store : stores_)
    all.push_back({store.volume(), store.level(), store.net_inflow()});
  return all;
}

bool Tanks::are_still() const {
  return std::ranges::all_of(
      stores_, [](const Store& store) { return std::abs(store.net_inflow()) <= kLeastFlow; });
}

bool Tanks::have_overshot(const std::vector<Moment>& before) const {
  for (std::size_t i = 0; i < stores_.size(); ++i) {
    if (std::abs(before[i].inflow) <= kLeastFlow) continue;
    const double turned = std::min(-stores_[i].net_inflow() / before[i].inflow, 1.0);
    if (turned * std::abs(stores_[i].level() - before[i].level) > kMostOvershoot) return true;
  }
  return false;
}

void Tanks::go_back(const std::vector<Moment>& before) {
  for (std::size_t i = 0; i < stores_.size(); ++i)
    stores_[i].branch->point.state[0] = before[i].volume;
}

void Tanks::watch_swings() {
  for (Store& store : stores_) {
    const bool turned =
        std::exchange(store.last_inflow, store.net_inflow()) * store.net_inflow() < 0;
    const double moved = std::abs(std::exchange(store.last_level, store.level()) - store.level());
    // A full tank that is shut off, sinks and fills again keeps its volume.
    store.swings <<= 1;
    store.swings[0] = turned && moved > kNoticeableSwing && store.limit <= 0;
    store.doubtful = store.doubtful || store.swings.count() >= kMostSwings;
  }
}

void Tanks::forget_swings() {
  for (Store& store : stores_) store.swings.reset();
}

void Tanks::warn(Journal& journal) const {
  std::vector<Element> doubtful;
  for (const Store& store : stores_) {
    if (store.doubtful) doubtful.push_back(store.branch->element);
  }
  if (doubtful.empty()) return;
  journal.warn("EPANET's steps overshoot the volume of " + journal.list(doubtful) +
               ", so the levels and flows there are doubtful; use conventions: pipewave, which "
               "shortens them");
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
