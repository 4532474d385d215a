#include "study/design_points.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string_view>
#include <utility>

#include "models/results/run_tables.h"

namespace pipewave::study {
namespace {

constexpr auto kDrawnTables =
    std::to_array<std::string_view>({"pipes", "equipment", "positions", "along", "extremes",
                                     "envelope", "ratings", "draws", "inputs", "report_profiles"});
constexpr auto kDrawnAttributes = std::to_array<std::string_view>(
    {"density", "gravity", "vapour_head", "atmospheric_pressure", "air_temperature", "scale_height",
     "project", "revision", "author"});

/// The points of the envelope, or else the ends.
std::vector<Station> points_of(const Trial& run, const PipeResult& pipe) {
  if (pipe.points == 0) return stations_along(run.network, run.result, pipe.link);
  const Envelope& envelope = run.result.envelope.value();
  std::vector<Station> stations;
  stations.reserve(pipe.points);
  for (std::size_t i = pipe.first_point; i < pipe.first_point + pipe.points; ++i)
    stations.push_back(
        {envelope.distance[i], envelope.elevation[i], envelope.highest[i], envelope.lowest[i]});
  return stations;
}

}  // namespace

DesignPoints::DesignPoints(Trial checked) {
  for (const PipeResult& pipe : checked.result.pipes) {
    if (pipe.points > 0)
      pipes_[checked.network.links[pipe.link].id] = {pipe.first_point, pipe.points};
  }
  if (const std::optional<Envelope>& envelope = checked.result.envelope) {
    distances_ = envelope->distance;
    elevations_ = envelope->elevation;
  }
  Outcome all = tabulate(checked.network, checked.result);
  for (Table& table : all.tables) {
    if (std::ranges::count(kDrawnTables, table.name) > 0)
      drawing_.tables.push_back(std::move(table));
  }
  for (Attribute& attribute : all.attributes) {
    if (std::ranges::count(kDrawnAttributes, attribute.name) > 0)
      drawing_.attributes.push_back(std::move(attribute));
  }
}

void DesignPoints::sample(const Trial& run, std::vector<double>& highest,
                          std::vector<double>& lowest) const {
  highest.assign(size(), std::nan(""));
  lowest = highest;
  for (const PipeResult& pipe : run.result.pipes) {
    const auto own = pipes_.find(run.network.links[pipe.link].id);
    if (own != pipes_.end()) sample_pipe(own->second, points_of(run, pipe), highest, lowest);
  }
}

// A low goes by its pressure, so that none falls below vapour pressure by being moved uphill.
void DesignPoints::sample_pipe(Stretch own, const std::vector<Station>& stations,
                               std::vector<double>& highest, std::vector<double>& lowest) const {
  const std::size_t last = own.first + own.count - 1;
  const double scale = stations.back().distance / distances_[last];
  auto next = stations.begin();
  for (std::size_t point = own.first; point <= last; ++point) {
    const auto take = [&](const Station& station) {
      highest[point] = std::fmax(highest[point], station.highest);
      lowest[point] =
          std::fmin(lowest[point], station.lowest + (elevations_[point] - station.elevation));
    };
    const double end =
        point == last ? HUGE_VAL : scale * (distances_[point] + distances_[point + 1]) / 2;
    for (; next != stations.end() && next->distance <= end; ++next) take(*next);
    if (!std::isnan(highest[point])) continue;
    take(between(next[-1], next == stations.end() ? next[-1] : *next, scale * distances_[point]));
  }
}

}  // namespace pipewave::study
