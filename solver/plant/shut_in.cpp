#include "solver/plant/shut_in.h"

#include <fmt/format.h>

#include <cmath>

#include "models/errors.h"
#include "models/math/disjoint_sets.h"

namespace pipewave::solver {
namespace {

constexpr double kLeastLeak = 1e-9;   // m³/s
constexpr double kHeadMargin = 0.01;  // m

bool is_open(const Component& branch) {
  const Dual balance = branch.balance();
  return balance.by_from != 0 || balance.by_to != 0 || balance.value + branch.point.flow != 0;
}

bool cannot_shut(const Component& branch) {
  return !branch.one_way() && !branch.settings().posture() && is_open(branch);
}

bool release(Plant& plant, bool (*joins)(const Component&)) {
  if (plant.charges.empty()) return false;
  const std::size_t source = plant.sites.size();
  DisjointSets parts(source + 1);
  for (const Component& link : plant.links) {
    if (joins(link)) parts.join(link.from, link.to);
  }
  for (std::size_t node = 0; node < source; ++node) {
    const Component* store = plant.sites[node].store;
    if (plant.sites[node].fixed || (store != nullptr && store->sets_head() && joins(*store))) {
      parts.join(node, source);
    }
  }
  bool any = false;
  for (Component& charge : plant.charges) {
    if (charge.closed) continue;
    charge.closed = parts.find(charge.from) == parts.find(source);
    any = any || charge.closed;
    parts.join(charge.from, source);
  }
  return any;
}

bool leaks(const Component& charge) {
  return !charge.closed && std::abs(charge.point.flow) > kLeastLeak;
}

std::string leak_of(const Plant& plant, const Component& charge) {
  return fmt::format("the part that starts at the initial_pressure of {} {} {:.4g} m3/s",
                     plant.network.label(charge.element), charge.point.flow < 0 ? "loses" : "gains",
                     std::abs(charge.point.flow));
}

}  // namespace

void charge_shut_in_parts(Plant& plant) { release(plant, cannot_shut); }

bool release_open_parts(Plant& plant) { return release(plant, is_open); }

void refuse_leaking_parts(const Plant& plant) {
  for (const Component& charge : plant.charges) {
    if (!leaks(charge) || plant.network.analysis.transient()) continue;
    throw SolveError("there is no steady state: " + leak_of(plant, charge) +
                     ", and is shut in; join it to a reservoir, or follow it with water_hammer");
  }
}

void judge_initial_heads(const Plant& plant, Journal& journal) {
  std::vector<Element> unmet;
  for (const Component& charge : plant.charges) {
    if (leaks(charge)) journal.note(leak_of(plant, charge) + ", so that pressure will not last");
    const double given = plant.network.nodes[charge.from].initial_head.value();
    if (std::abs(plant.sites[charge.from].head - given) > kHeadMargin)
      unmet.push_back(charge.element);
  }
  if (unmet.empty()) return;
  journal.warn("initial_pressure is not met at " + journal.list(unmet) +
               ": an open path leads from there to a reservoir, a tank or another "
               "initial_pressure, which sets the head; shut that path, or leave the key out");
}

}  // namespace pipewave::solver
