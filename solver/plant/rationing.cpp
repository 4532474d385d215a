#include "solver/plant/rationing.h"

#include "models/math/disjoint_sets.h"

namespace pipewave::solver {
namespace {

/// By node, a valve that rations the part which `joins` makes of it; or null.
template <class Joins>
std::vector<const Component*> limiters(const Plant& plant, const Joins& joins) {
  DisjointSets parts(plant.sites.size());
  for (const Component& link : plant.links) {
    if (joins(link)) parts.join(link.from, link.to);
  }
  std::vector<const Component*> found(plant.sites.size());
  for (const Component& link : plant.links) {
    if (link.settings().rations() && !joins(link) && !link.closed)
      found[parts.find(link.to)] = &link;
  }
  for (std::size_t node = 0; node < found.size(); ++node) found[node] = found[parts.find(node)];
  return found;
}

}  // namespace

bool ration_starved(Plant& plant, const std::vector<Element>& starved) {
  const std::vector<const Component*> limiter = limiters(plant, [](const Component& link) {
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
  const std::vector<bool> commanded = commanded_links(plant.network);
  std::vector<bool> drawing(source);
  for (const Event& event : plant.network.events) {
    if (event.quantity == Quantity::demand) drawing[event.subject.index] = true;
  }
  DisjointSets sure(source + 1);
  for (const Component& link : plant.links) {
    const bool may_shut = link.closed || link.one_way() || commanded[link.element.index];
    if (!may_shut && !link.settings().rations()) sure.join(link.from, link.to);
  }
  for (std::size_t node = 0; node < source; ++node) {
    if (plant.sites[node].fixed) sure.join(node, source);
  }
  const std::vector<const Component*> limiter =
      limiters(plant, [](const Component& link) { return !link.settings().rations(); });
  for (std::size_t node = 0; node < source; ++node) {
    const Site& site = plant.sites[node];
    if (limiter[node] == nullptr || sure.find(node) == sure.find(source)) continue;
    const bool fixed = site.tap == nullptr && site.root_pressure == 0;
    const bool met = site.demand <= 0 || site.head - site.elevation > kRationedBelow;
    if (fixed && met && (site.demand > 0 || drawing[node])) plant.ration(node, *limiter[node]);
  }
}

}  // namespace pipewave::solver
