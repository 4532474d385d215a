#include "solver/core/rationing.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "models/disjoint_sets.h"

namespace pipewave::solver {
namespace {

/// A demand is met if it lacks less than this share.
constexpr double kMetShare = 1e-4;

/// By node, a valve that rations the part which `joins` makes of it; or null.
template <class Joins>
std::vector<const Branch*> limiters(const Plant& plant, const Joins& joins) {
  DisjointSets parts(plant.sites.size());
  for (const Branch& link : plant.links) {
    if (joins(link)) parts.join(link.from, link.to);
  }
  std::vector<const Branch*> found(plant.sites.size());
  for (const Branch& link : plant.links) {
    if (link.device->rations() && !joins(link) && !link.closed) found[parts.find(link.to)] = &link;
  }
  for (std::size_t node = 0; node < found.size(); ++node) found[node] = found[parts.find(node)];
  return found;
}

}  // namespace

bool ration_starved(Plant& plant, const std::vector<Element>& starved) {
  const std::vector<const Branch*> limiter = limiters(plant, [](const Branch& link) {
    const Dual balance = link.balance();
    return balance.by_from != 0 && balance.by_to != 0;
  });
  bool any = false;
  for (const Element node : starved) {
    const Site& site = plant.sites[node.index];
    if (limiter[node.index] == nullptr || site.demand <= 0 || site.tap != nullptr || site.cut_off) {
      continue;
    }
    plant.ration(node.index, *limiter[node.index]);
    any = true;
  }
  return any;
}

void ration_ahead(Plant& plant) {
  const std::size_t source = plant.sites.size();
  const std::vector<bool> commanded = commanded_links(plant.model);
  std::vector<bool> drawing(source);
  for (const Event& event : plant.model.events) {
    if (event.setting == Setting::demand) drawing[event.subject.index] = true;
  }
  DisjointSets sure(source + 1);
  for (const Branch& link : plant.links) {
    const bool may_shut = link.closed || link.one_way() || commanded[link.element.index];
    if (!may_shut && !link.device->rations()) sure.join(link.from, link.to);
  }
  for (std::size_t node = 0; node < source; ++node) {
    if (plant.sites[node].fixed) sure.join(node, source);
  }
  const std::vector<const Branch*> limiter =
      limiters(plant, [](const Branch& link) { return !link.device->rations(); });
  for (std::size_t node = 0; node < source; ++node) {
    const Site& site = plant.sites[node];
    if (limiter[node] == nullptr || sure.find(node) == sure.find(source)) continue;
    const bool fixed = site.tap == nullptr && site.root_pressure == 0;
    const bool met = site.demand <= 0 || site.head - site.elevation > kRationedBelow;
    if (fixed && met && (site.demand > 0 || drawing[node])) plant.ration(node, *limiter[node]);
  }
}

void Shortages::watch(const Plant& plant, double time) {
  std::map<std::size_t, double> unmet;  // by shortage
  for (const Branch& tap : plant.rations) {
    const Site& site = plant.sites[tap.from];
    const double lack = site.demand - tap.point.flow;
    const bool low = site.head - site.elevation < kRationedBelow;
    if (!low || lack <= kMetShare * site.demand + kSeatingFlow || site.demand <= 0) continue;
    auto shortage = std::ranges::find(shortages_, site.limiter->element, &Shortage::valve);
    if (shortage == shortages_.end())
      shortage = shortages_.insert(shortage, {site.limiter->element, time});
    shortage->most = std::max(shortage->most, unmet[shortage - shortages_.begin()] += lack);
    const auto place = std::ranges::lower_bound(shortage->nodes, tap.from, {}, &Element::index);
    if (place == shortage->nodes.end() || *place != tap.element)
      shortage->nodes.insert(place, tap.element);
  }
}

void Shortages::warn(const Model& model, Journal& journal) const {
  for (const Shortage& shortage : shortages_) {
    journal.warn(fmt::format(
        "{} does not meet the demand behind it{}; it passes what its setting allows, and up to "
        "{:.4g} m3/s goes unmet at {}",
        model.label(shortage.valve),
        shortage.time > 0 ? fmt::format(", first at t = {:.6g} s", shortage.time) : "",
        shortage.most, journal.list(shortage.nodes)));
  }
}

}  // namespace pipewave::solver
