#include "models/network/division.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "models/device/valves/preset_valve.h"
#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

bool shuts_a_pipe(const System& system, const Event& event) {
  return event.quantity == Quantity::opening &&
         system.links[event.subject.index].device->pipe() != nullptr;
}

/// A node, with its distance along the pipe.
using Cut = std::pair<double, std::size_t>;

PipeData part_of(const PipeData& whole, const Curve& profile, double start, double end) {
  PipeData part = whole;
  part.length = end - start;
  part.loss *= part.length / whole.length;
  part.draw_off *= part.length / whole.length;
  std::vector<Curve::Knot> knots{{0, profile(start)}};
  for (const auto [distance, elevation] : profile.knots()) {
    if (distance > start && distance < end) knots.push_back({distance - start, elevation});
  }
  knots.push_back({part.length, profile(end)});
  part.profile = Curve(std::move(knots));
  return part;
}

/// Returns the new node before it.
std::size_t add_valve(Network& network, const Link& pipe, double elevation, DividedPipe& divided) {
  const double area = pipe.device->pipe()->area();
  const std::size_t node = network.nodes.size();
  network.nodes.push_back({.id = pipe.id, .type = "the end of pipe", .elevation = elevation});
  divided.valve = network.links.size();
  network.links.push_back({.id = pipe.id,
                           .from = node,
                           .to = pipe.to,
                           .device = std::make_shared<PresetValve>(PresetValveData{
                               .unit_resistance = 1 / (2 * network.medium.gravity * area * area),
                               .regulating = false,
                               .transient = network.analysis.transient()})});
  return node;
}

void divide(Network& network, std::size_t index, std::vector<Cut> cuts, bool has_valve) {
  const Link whole = network.links[index];
  const PipeData& data = whole.device->pipe()->data();
  const Curve profile = network.profile(whole);
  DividedPipe& divided = network.divided[index];
  std::ranges::sort(cuts);
  cuts.emplace_back(
      data.length, has_valve ? add_valve(network, whole, profile(data.length), divided) : whole.to);
  for (Cut start{0, whole.from}; const Cut& end : cuts) {
    const bool first = divided.pieces.empty();
    const bool last = &end == &cuts.back();
    PipeData part = part_of(data, profile, start.first, end.first);
    // The jet leaves by the valve, with the velocity head of the pipe.
    if (last && has_valve && network.nodes[whole.to].free_jet) part.loss += 1;
    Link piece = whole;
    piece.from = start.second;
    piece.to = end.second;
    piece.closed = whole.closed && first;
    piece.check_valve = whole.check_valve && first;
    piece.chainage = start.first;
    piece.joins_piece = {!first, !last};
    piece.device = std::make_shared<Pipe>(std::move(part), network.medium);
    divided.pieces.push_back({first ? index : network.links.size(), start.first});
    (first ? network.links[index] : network.links.emplace_back()) = std::move(piece);
    start = end;
  }
}

// An opening opens a closed pipe as it does a closed valve, unless something else has its status.
void close_by_valves(Network& network) {
  const std::vector<bool> commanded = commanded_links(network);
  for (const auto& [index, pipe] : network.divided) {
    if (pipe.valve && !commanded[index])
      std::swap(network.links[index].closed, network.links[*pipe.valve].closed);
  }
}

void move_events(Network& network) {
  std::vector<Event> far_ends;
  for (auto* events : {&network.events, &network.presets}) {
    for (Event& event : *events) {
      const auto found = network.divided.find(event.subject.index);
      if (event.subject.kind != Element::Kind::link || found == network.divided.end()) continue;
      const DividedPipe& pipe = found->second;
      if (event.quantity == Quantity::opening) {
        event.subject.index = pipe.valve.value();
      } else if (events == &network.events && pipe.pieces.size() > 1 &&
                 network.analysis.type == Analysis::Type::water_hammer) {
        // There a pipe shuts at both its ends.
        far_ends.push_back(event);
        far_ends.back().subject.index = pipe.pieces.back().link;
        far_ends.back().among_many = true;
      }
    }
  }
  network.events.insert(network.events.end(), far_ends.begin(), far_ends.end());
}

void move_probes(Network& network) {
  for (Probe& probe : network.output.probes) {
    const auto found = network.divided.find(probe.link);
    if (found == network.divided.end()) continue;
    const auto& pieces = found->second.pieces;
    const auto [link, start] =
        std::ranges::upper_bound(pieces, probe.distance, {}, &DividedPipe::Piece::start)[-1];
    probe.link = link;
    probe.distance -= start;
  }
}

}  // namespace

bool needs_dividing(const System& system) {
  const auto shuts = [&](const Event& event) { return shuts_a_pipe(system, event); };
  return std::ranges::any_of(system.nodes,
                             [](const Node& node) { return node.along.has_value(); }) ||
         std::ranges::any_of(system.events, shuts) || std::ranges::any_of(system.presets, shuts);
}

void divide_pipes(Network& network) {
  std::map<std::size_t, std::vector<Cut>> cuts;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (const std::optional<Along>& along = network.nodes[node].along)
      cuts[along->link].emplace_back(along->distance, node);
  }
  std::vector<bool> has_valve(network.links.size());
  for (const auto* events : {&network.events, &network.presets}) {
    for (const Event& event : *events) {
      if (!shuts_a_pipe(network, event)) continue;
      has_valve[event.subject.index] = true;
      cuts.try_emplace(event.subject.index);
    }
  }
  for (auto& [link, nodes] : cuts) divide(network, link, std::move(nodes), has_valve[link]);
  move_events(network);
  close_by_valves(network);
  move_probes(network);
}

}  // namespace pipewave
