#include "solver/hammer/probes.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

struct Bracket {
  std::array<std::size_t, 2> points;
  double share;
};

Bracket bracket(const Line& line, double distance) {
  const double place = distance / line.length * static_cast<double>(line.reaches);
  const double nearest = std::round(place);
  const auto point = [](double value) { return static_cast<std::size_t>(value); };
  if (std::abs(place - nearest) < 1e-9) return {{point(nearest), point(nearest)}, 0};
  return {{point(place), point(place) + 1}, place - std::floor(place)};
}

}  // namespace

Cuts Probes::cuts(const Network& network, const LineNetwork& graph) {
  Cuts cuts;
  for (const Probe& probe : network.output.probes) {
    const std::size_t line = graph.line_of[probe.link];
    if (line == kDatum) continue;
    for (const std::size_t point : bracket(graph.lines[line], probe.distance).points) {
      if (point > 0 && point < graph.lines[line].reaches) cuts[line].insert(point);
    }
  }
  return cuts;
}

Probes::Probes(Plant& plant, const LineNetwork& graph, const Slots& slots, const PackedGrid& packed,
               const BoilingLog& boiling)
    : plant_(plant) {
  for (const Probe& probe : plant.network.output.probes) {
    Gauge& gauge = gauges_.emplace_back();
    const std::size_t index = graph.line_of[probe.link];
    if (index == kDatum) {
      const Link& link = plant.network.links[probe.link];
      Circuit::Link piece{&plant.links[probe.link], link.from, link.to};
      gauge.share = probe.distance / link.device->pipe()->data().length;
      if (const auto found = graph.pieces.find(probe.link); found != graph.pieces.end()) {
        const std::vector<Circuit::Link>& pieces = found->second;
        gauge.share *= static_cast<double>(pieces.size());
        const std::size_t before =
            std::min(static_cast<std::size_t>(gauge.share), pieces.size() - 1);
        gauge.share -= static_cast<double>(before);
        piece = pieces[before];
      }
      gauge.taps = {Tap{.slot = slots.of[piece.from]}, Tap{.slot = slots.of[piece.to]}};
      gauge.lumped = piece.branch;
      continue;
    }
    const Line& line = *(gauge.line = &graph.lines[index]);
    const Bracket near = bracket(line, probe.distance);
    gauge.share = near.share;
    for (int i = 0; i < 2; ++i) {
      const std::size_t point = near.points[i];
      if (point > 0 && point < line.reaches) {
        gauge.taps[i] = {.crossing = packed.crossing(index, point),
                         .tilt = line.tilt(point),
                         .floor = boiling.enforced(line.floor(point)),
                         .cavity = line.gas / (line.initial_head(point) - line.floor(point))};
        continue;
      }
      const std::size_t arrival = packed.arrival(index, point == 0 ? 0 : 1);
      gauge.taps[i] = {.crossing = {arrival, arrival},
                       .slot = slots.of[point == 0 ? line.from : line.to],
                       .sign = point == 0 ? -1.0 : 1.0};
    }
  }
}

ProbeValue Probes::read(Tap& tap, const Line& line, const double* values) {
  const double forward = tap.crossing.unscale * values[tap.crossing.forward];
  const double backward = tap.crossing.unscale * values[tap.crossing.backward];
  if (tap.slot != kDatum) {
    return {values[tap.slot], tap.sign * (2 * forward - values[tap.slot]) / line.impedance};
  }
  const double refilled = forward + backward - tap.cavity;
  const double excess = tap.floor - refilled;
  tap.cavity = std::max(excess, 0.0);
  if (line.gas > 0) {
    const double root = std::sqrt(excess * excess + 4 * line.gas);
    tap.cavity = excess >= 0 ? (excess + root) / 2 : 2 * line.gas / (root - excess);
  }
  return {refilled + tap.cavity - tap.tilt, (forward - backward + line.shift()) / line.impedance};
}

void Probes::read(const double* values) {
  for (std::size_t index = 0; index < gauges_.size(); ++index) {
    Gauge& gauge = gauges_[index];
    if (gauge.line == nullptr) {
      plant_.probes[index] = {
          std::lerp(values[gauge.taps[0].slot], values[gauge.taps[1].slot], gauge.share),
          gauge.lumped->point.flow};
      continue;
    }
    const ProbeValue first = read(gauge.taps[0], *gauge.line, values);
    const ProbeValue second = read(gauge.taps[1], *gauge.line, values);
    plant_.probes[index] = {std::lerp(first.head, second.head, gauge.share),
                            std::lerp(first.flow, second.flow, gauge.share)};
  }
}

}  // namespace pipewave::solver
