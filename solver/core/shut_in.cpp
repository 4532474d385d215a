#include "solver/core/shut_in.h"

#include <fmt/core.h>

#include <cmath>

#include "models/disjoint_sets.h"
#include "models/errors.h"

namespace pipewave::solver {
namespace {

constexpr double kLeastLeak = 1e-9;   // m³/s
constexpr double kHeadMargin = 0.01;  // m

bool is_open(const Branch& branch) {
  const Dual balance = branch.balance();
  return balance.by_from != 0 || balance.by_to != 0 || balance.value + branch.point.flow != 0;
}

bool cannot_shut(const Branch& branch) {
  return !branch.one_way() && !branch.device->posture() && is_open(branch);
}

bool release(Plant& plant, bool (*joins)(const Branch&)) {
  if (plant.charges.empty()) return false;
  const std::size_t source = plant.sites.size();
  DisjointSets parts(source + 1);
  for (const Branch& link : plant.links) {
    if (joins(link)) parts.join(link.from, link.to);
  }
  for (std::size_t node = 0; node < source; ++node) {
    const Branch* store = plant.sites[node].store;
    if (plant.sites[node].fixed ||
        (store != nullptr && store->device->sets_head() && joins(*store))) {
      parts.join(node, source);
    }
  }
  bool any = false;
  for (Branch& charge : plant.charges) {
    if (charge.closed) continue;
    charge.closed = parts.find(charge.from) == parts.find(source);
    any = any || charge.closed;
    parts.join(charge.from, source);
  }
  return any;
}

bool leaks(const Branch& charge) {
  return !charge.closed && std::abs(charge.point.flow) > kLeastLeak;
}

std::string leak_of(const Plant& plant, const Branch& charge) {
  return fmt::format("the part that starts at the initial_pressure of {} {} {:.4g} m3/s",
                     plant.model.label(charge.element), charge.point.flow < 0 ? "loses" : "gains",
                     std::abs(charge.point.flow));
}

}  // namespace

void charge_shut_in_parts(Plant& plant) { release(plant, cannot_shut); }

bool release_open_parts(Plant& plant) { return release(plant, is_open); }

void refuse_leaking_parts(const Plant& plant) {
  for (const Branch& charge : plant.charges) {
    if (!leaks(charge) || plant.model.analysis.transient()) continue;
    throw SolveError("there is no steady state: " + leak_of(plant, charge) +
                     ", and is shut in; join it to a reservoir, or follow it with water_hammer");
  }
}

void judge_initial_heads(const Plant& plant, Journal& journal) {
  std::vector<Element> unmet;
  for (const Branch& charge : plant.charges) {
    if (leaks(charge)) journal.note(leak_of(plant, charge) + ", so that pressure will not last");
    const double given = plant.model.nodes[charge.from].initial_head.value();
    if (std::abs(plant.sites[charge.from].head - given) > kHeadMargin)
      unmet.push_back(charge.element);
  }
  if (unmet.empty()) return;
  journal.warn("initial_pressure is not met at " + journal.list(unmet) +
               ": an open path leads from there to a reservoir, a tank or another "
               "initial_pressure, which sets the head; shut that path, or leave the key out");
}

}  // namespace pipewave::solver
