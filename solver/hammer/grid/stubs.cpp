#include "solver/hammer/grid/stubs.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

constexpr double kQuickTravels = 10;
/// Bores whose areas differ by less than this share reflect next to nothing.
constexpr double kSameArea = 0.2;

using LinksAt = std::vector<std::vector<const Component*>>;

std::optional<Stub> follow(const Plant& plant, const LinksAt& links_at, const Event& event,
                           const Component* link, std::size_t node) {
  Stub stub{&event};
  const double area = link->pipe()->area();
  while (stub.links.size() < plant.links.size()) {
    stub.links.push_back(link->element.index);
    stub.travel += link->pipe()->data().travel_time();
    node = link->from == node ? link->to : link->from;
    const Site& site = plant.sites[node];
    if (site.fixed || (site.store != nullptr && !site.store->admits_air())) return stub;
    double beyond = 0;
    const Component* next = nullptr;
    for (const Component* other : links_at[node]) {
      if (other == link || other->pipe() == nullptr) continue;
      beyond += other->pipe()->area();
      next = other;
    }
    if (beyond > (1 + kSameArea) * area) return stub;
    if (beyond < (1 - kSameArea) * area) break;
    link = next;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Stub> struck_stubs(const Plant& plant) {
  std::vector<Stub> stubs;
  if (plant.network.events.empty()) return stubs;
  const std::vector<bool> commanded = commanded_links(plant.network);
  LinksAt links_at(plant.sites.size());
  for (const Component& link : plant.links) {
    if (link.closed && !commanded[link.element.index]) continue;
    for (const std::size_t end : {link.from, link.to}) links_at[end].push_back(&link);
  }
  for (const Event& event : plant.network.events) {
    // A rotor has its own time, and a tank's inflow makes no wave.
    if (event.quantity == Quantity::trip || event.quantity == Quantity::start ||
        event.quantity == Quantity::inflow)
      continue;
    std::vector<std::size_t> nodes{event.subject.index};
    if (event.subject.kind == Element::Kind::link)
      nodes = {plant.links[event.subject.index].from, plant.links[event.subject.index].to};
    for (const std::size_t node : nodes) {
      if (plant.sites[node].fixed && event.subject.kind == Element::Kind::link &&
          plant.links[event.subject.index].pipe() == nullptr)
        continue;
      for (const Component* link : links_at[node]) {
        if (link->pipe() == nullptr) continue;
        const std::optional<Stub> stub = follow(plant, links_at, event, link, node);
        if (stub && event.change.duration() < kQuickTravels * stub->travel) stubs.push_back(*stub);
      }
    }
  }
  return stubs;
}

}  // namespace pipewave::solver
