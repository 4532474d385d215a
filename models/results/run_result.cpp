#include "models/results/run_result.h"

#include <algorithm>
#include <cmath>
#include <span>
#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

/// Those that fall between the points of the grid, with the heads of their neighbours.
void add_corners(const Network& network, const Pipe& law, const PipeResult& pipe,
                 std::vector<Station>& stations) {
  if (law.data().profile.empty()) return;
  // A neighbour's cavity stands in for that of the corner.
  const bool boils = pipe.reaches > 1 && network.analysis.cavitation != Analysis::Cavitation::none;
  const double vapour = network.medium.vapour_head();
  // The grid has moved each crest to a point. That stands only where it has boiled.
  const Curve profile = network.profile(network.links[pipe.link]);
  for (Station& station : stations) {
    if (station.lowest <= station.elevation + vapour + kNewRecord) continue;
    station.elevation = profile(station.distance);
    if (boils) station.lowest = std::max(station.lowest, station.elevation + vapour);
  }
  const auto grid_points = std::ssize(stations);
  for (const auto [distance, elevation] : law.data().profile.knots()) {
    const auto next = std::ranges::lower_bound(stations.begin(), stations.begin() + grid_points,
                                               distance, {}, &Station::distance);
    if (distance <= 0 || distance >= law.data().length || next == stations.begin() + grid_points)
      continue;
    const Station& before = *(next - 1);
    double share = (distance - before.distance) / (next->distance - before.distance);
    // A pipe that is closed throughout holds the higher head.
    if (pipe.points == 0) share = next->lowest > before.lowest ? 1 : 0;
    const double lowest = std::lerp(before.lowest, next->lowest, share);
    stations.push_back({distance, elevation, std::lerp(before.highest, next->highest, share),
                        boils ? std::max(lowest, elevation + vapour) : lowest,
                        std::lerp(before.highest_error, next->highest_error, share),
                        std::lerp(before.lowest_error, next->lowest_error, share),
                        std::lerp(before.initial, next->initial, share)});
  }
  std::ranges::inplace_merge(stations, stations.begin() + grid_points, {}, &Station::distance);
}

}  // namespace

double DeviceFacts::operator[](Quantity quantity) const {
  const auto found = std::ranges::find(readings->facts, quantity, &Reading::quantity);
  return found == readings->facts.end() ? std::nan("") : values[found - readings->facts.begin()];
}

const PipeResult& RunResult::pipe(std::size_t link) const {
  // It stands no later than its link, and earlier by at most the number of other links.
  const std::size_t others = std::min(link, initial_flows.size() - pipes.size());
  const auto near =
      std::span(pipes).subspan(link - others, std::min(link + 1, pipes.size()) - (link - others));
  return *std::ranges::lower_bound(near, link, {}, &PipeResult::link);
}

double RunResult::swing() const {
  double largest = 1;
  for (const Extreme& head : heads) largest = std::max(largest, head.highest - head.lowest);
  return largest;
}

double RunResult::work() const {
  constexpr double kPointsForANode = 50;
  return static_cast<double>(steps.value_or(0)) *
         (static_cast<double>(grid.value().points) +
          kPointsForANode * static_cast<double>(heads.size() + 2));
}

Station between(const Station& before, const Station& after, double distance) {
  const double gap = after.distance - before.distance;
  const double share = gap > 0 ? std::clamp((distance - before.distance) / gap, 0.0, 1.0) : 0;
  Station station{distance};
  for (const auto value : {&Station::elevation, &Station::highest, &Station::lowest,
                           &Station::highest_error, &Station::lowest_error, &Station::initial})
    station.*value = std::lerp(before.*value, after.*value, share);
  return station;
}

std::vector<Station> stations_along(const Network& network, const RunResult& result,
                                    std::size_t link) {
  std::vector<Station> stations;
  const auto take_errors = [&](const HeadErrors& errors, std::size_t index) {
    stations.back().highest_error = errors.highest[index];
    stations.back().lowest_error = errors.lowest[index];
  };
  const Link& ends = network.links[link];
  const Pipe* law = ends.device->pipe();
  const PipeResult* pipe = law != nullptr ? &result.pipe(link) : nullptr;
  if (law != nullptr && result.envelope && pipe->points > 0) {
    const Envelope& envelope = *result.envelope;
    stations.reserve(pipe->points);
    for (std::size_t i = pipe->first_point; i < pipe->first_point + pipe->points; ++i) {
      stations.push_back(
          {envelope.distance[i], envelope.elevation[i], envelope.highest[i], envelope.lowest[i]});
      stations.back().initial = envelope.initial[i];
      if (result.errors) take_errors(result.errors->points, i);
    }
  } else {
    stations.reserve(2);
    for (const std::size_t node : {ends.from, ends.to}) {
      stations.push_back({law != nullptr && node == ends.to ? law->data().length : 0,
                          network.end_elevation(ends, node), result.heads[node].highest,
                          result.heads[node].lowest});
      stations.back().initial = result.heads[node].initial;
      if (result.errors) take_errors(result.errors->nodes, node);
    }
  }
  if (law != nullptr && result.grid && !pipe->part_full)
    add_corners(network, *law, *pipe, stations);
  return stations;
}

}  // namespace pipewave
