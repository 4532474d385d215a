#include "solver/observers/first_state.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

PipeResult describe_pipe(const Plant& plant, const Pipe& pipe, std::size_t index) {
  const Network& network = plant.network;
  const Link& link = network.links[index];
  const double flow = plant.links[index].point.flow;
  const auto [entering, leaving] = plant.end_flows(index);
  const double velocity = entering / pipe.area();
  const auto static_pressure = [&](std::size_t node, double volume) {
    if (network.nodes[node].free_jet) return 0.0;
    const double head = plant.sites[node].head;
    const double elevation = network.end_elevation(link, node);
    const double density = network.medium.fluid.density / network.medium.swelling(head, elevation);
    const double speed = volume / pipe.area();
    return network.medium.pressure(head, elevation) - density * speed * speed / 2;
  };
  const bool still = std::abs(velocity) < 1e-9 && !pipe.quadratic();
  return {.link = index,
          .flow = entering,
          .velocity = velocity,
          .reynolds = pipe.reynolds(flow),
          .friction_factor = still ? std::nan("") : pipe.friction_factor(flow),
          .head_loss = std::abs(pipe.head_loss(flow).value),
          .static_pressure_from = static_pressure(link.from, entering),
          .static_pressure_to = static_pressure(link.to, leaving)};
}

/// The head that a machine adds at its present speed, from no flow to no head.
std::vector<Curve::Knot> head_curve(const Branch& machine) {
  constexpr int kIntervals = 48;
  const auto head = [&](double flow) {
    return machine.law->balance({.flow = flow, .state = machine.point.state}).value;
  };
  if (!(head(0) > 1e-9)) return {};
  // A pump that is given by its power never runs out, so the search has an end.
  const double reach = machine.point.flow > 0 ? machine.point.flow : machine.law->typical_flow();
  const double most = 3 * std::max(reach, std::min(machine.law->typical_flow(), 10 * reach));
  double last = most / kIntervals;
  while (last < most && (head(last) > 0 || last < machine.point.flow)) last += most / kIntervals;
  std::vector<Curve::Knot> knots;
  for (int i = 0; i <= kIntervals; ++i)
    knots.push_back({last * i / kIntervals, head(last * i / kIntervals)});
  return knots;
}

}  // namespace

void describe_first_state(const Plant& plant, RunResult& result) {
  result.pipes.reserve(plant.links.size());
  result.initial_flows.reserve(plant.links.size());
  for (const Component& link : plant.links) {
    const std::size_t index = link.element.index;
    result.initial_flows.push_back(plant.end_flows(index)[0]);
    if (const Pipe* pipe = link.pipe()) result.pipes.push_back(describe_pipe(plant, *pipe, index));
    const Readings* readings = link.gauges().readings();
    if (readings == nullptr || readings->facts.empty()) continue;
    DeviceFacts& facts = result.facts.emplace_back(DeviceFacts{link.element, readings});
    for (const Reading& fact : readings->facts)
      facts.values.push_back(link.measure(fact.quantity).value_or(std::nan("")));
    if (link.gauges().has_head_curve()) facts.head_curve = head_curve(link);
  }
}

}  // namespace pipewave::solver
