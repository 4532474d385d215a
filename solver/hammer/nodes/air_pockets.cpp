#include "solver/hammer/nodes/air_pockets.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/plant/part_full.h"

namespace pipewave::solver {
namespace {

/// Of a pipe's volume. A greater pocket has taken too much of the water's inertia with it.
constexpr double kLargeShare = 0.2;
/// The mean flow is over this many crossings of the pipe.
constexpr double kMeanTravels = 10;
constexpr double kTangentShare = 3e-3;

}  // namespace

// The grid still has the friction of the empty stretch, so that is given back: for the mean flow,
// because a wave would grow on it.
double AirPockets::Surface::fall() {
  // The mean moves so slowly that a tangent serves for many steps.
  if (std::abs(mean_outflow - loss_flow) > kTangentShare * std::abs(mean_outflow))
    loss = pipe->head_loss(loss_flow = mean_outflow);
  const double friction =
      (loss.value + loss.slope * (mean_outflow - loss_flow)) * length / pipe->data().length;
  return std::max(0.0, depth(length) - friction) +
         (first_length > 0 ? misfit * std::min(1.0, length / first_length) : 0);
}

AirPockets::AirPockets(const Plant& plant, const LineNetwork& graph, PackedGrid& packed,
                       double step)
    : plant_(plant), graph_(graph), packed_(packed), step_(step) {
  for (const Component& valve : plant.attachments) {
    if (!valve.admits_air()) continue;
    const double volume = valve.measure(Quantity::volume).value();
    Pocket& pocket = pockets_.emplace_back(Pocket{&valve, volume, volume});
    for (const Slope& slope : graph.slopes) {
      const Component& link = plant.links[slope.link];
      if ((slope.end == 0 ? link.from : link.to) != valve.from) continue;
      const auto [length, fall] = link.air.at(slope.end);
      Surface& surface = pocket.surfaces.emplace_back(
          Surface{slope, link.pipe(), depth_below_end(plant.network, slope.link, slope.end), length,
                  length, length});
      surface.mean_outflow = surface.outflow();
      const PipeData& pipe = surface.pipe->data();
      surface.blend = step / (kMeanTravels * (pipe.travel_time() + step));
      surface.misfit = fall - surface.fall();
      clear_floors(surface);
    }
  }
}

// Air goes where water leaves, and gives way where water comes; or else it does so evenly.
void AirPockets::share_out(Pocket& pocket, double change) const {
  const auto moving = [&](const Surface& surface) {
    return change > 0 || surface.length > 0
               ? std::max(0.0, std::copysign(1, change) * surface.outflow())
               : 0;
  };
  double flow = 0;
  for (const Surface& surface : pocket.surfaces) flow += moving(surface);
  // Pipes that do not fall take the rest.
  const double seconds = flow > 0 ? std::clamp(change / flow, -2 * step_, 2 * step_) : 0;
  double held = 0;
  for (Surface& surface : pocket.surfaces) {
    surface.length = std::clamp(surface.length + seconds * moving(surface) / surface.pipe->area(),
                                0.0, surface.pipe->data().length);
    held += surface.length * surface.pipe->area();
  }
  if (held <= pocket.volume) return;
  for (Surface& surface : pocket.surfaces) surface.length *= pocket.volume / held;
}

void AirPockets::follow(Pocket& pocket) {
  for (Surface& surface : pocket.surfaces)
    surface.mean_outflow += surface.blend * (surface.outflow() - surface.mean_outflow);
  if (pocket.volume == 0 && pocket.valve->law->is_inert()) return;
  const double before =
      std::exchange(pocket.volume, std::max(0.0, pocket.valve->measure(Quantity::volume).value()));
  if (before == 0 && pocket.volume == 0) return;
  pocket.most_volume = std::max(pocket.most_volume, pocket.volume);
  share_out(pocket, pocket.volume - before);
  for (Surface& surface : pocket.surfaces) {
    surface.most_length = std::max(surface.most_length, surface.length);
    surface.slope.law->fall = (surface.slope.end == 0 ? 1 : -1) * surface.fall();
    clear_floors(surface);
  }
}

// The grid's heads in an empty stretch lie far below the pipe, and must not boil.
void AirPockets::clear_floors(const Surface& surface) {
  const std::size_t index = graph_.line_of[surface.slope.link];
  if (index == kDatum) return;
  const Line& line = graph_.lines[index];
  const double reach = line.distance(1);
  std::array<double, 2>& empty = empty_reaches_[index];
  const double reaches = std::floor(surface.length / reach);
  if (std::exchange(empty.at(surface.slope.end), reaches) == reaches) return;
  packed_.confine_floors(index, (empty[0] + 0.5) * reach, line.length - (empty[1] + 0.5) * reach);
}

void AirPockets::warn_of_size(const Pocket& pocket, Journal& journal) const {
  std::vector<Element> pipes;
  for (const Surface& surface : pocket.surfaces) {
    if (surface.most_length > kLargeShare * surface.pipe->data().length)
      pipes.push_back({Element::Kind::link, surface.slope.link});
  }
  if (pipes.empty() && pocket.most_volume > 0) {
    double room = 0;
    for (const Component& link : plant_.links) {
      if (link.pipe() == nullptr ||
          (link.from != pocket.valve->from && link.to != pocket.valve->from))
        continue;
      room += link.pipe()->area() * link.pipe()->data().length;
      pipes.push_back(link.element);
    }
    if (pocket.most_volume <= kLargeShare * room) return;
  }
  if (pipes.empty()) return;
  journal.warn(fmt::format(
      "the pocket at {} grows to {:.4g} m3, and empties over a fifth of {}; waves still cross the "
      "whole pipe, so their times there are doubtful: add air valves further down, or limit the "
      "inflow",
      plant_.network.label(pocket.valve->element), pocket.most_volume, journal.list(pipes)));
}

void AirPockets::finish(RunResult& result, Journal& journal) const {
  Envelope& envelope = result.envelope.value();
  for (const Pocket& pocket : pockets_) {
    warn_of_size(pocket, journal);
    const std::size_t node = pocket.valve->from;
    const double suction = std::max(0.0, plant_.sites[node].elevation - result.heads[node].lowest);
    for (const Surface& surface : pocket.surfaces) {
      if (surface.most_length == 0) continue;
      PipeResult& pipe =
          *std::ranges::lower_bound(result.pipes, surface.slope.link, {}, &PipeResult::link);
      pipe.part_full =
          pipe.part_full ||
          surface.most_length * static_cast<double>(pipe.reaches) > surface.pipe->data().length ||
          surface.first_length > 0;
      for (std::size_t i = pipe.first_point; i < pipe.first_point + pipe.points; ++i) {
        const double away = surface.slope.end == 0
                                ? envelope.distance[i]
                                : surface.pipe->data().length - envelope.distance[i];
        if (away >= surface.most_length) continue;
        if (away < surface.first_length) envelope.initial[i] = envelope.elevation[i];
        envelope.lowest[i] = std::max(envelope.lowest[i], envelope.elevation[i] - suction);
        envelope.highest[i] =
            std::max({envelope.highest[i], envelope.initial[i], envelope.lowest[i]});
      }
    }
  }
}

}  // namespace pipewave::solver
