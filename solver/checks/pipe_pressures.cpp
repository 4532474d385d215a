#include "solver/checks/pipe_pressures.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace pipewave::solver {
namespace {

/// In Pa. A pressure above this is not negative, but for rounding.
constexpr double kZero = -1;
constexpr double kRounding = 0.01;
constexpr double kSamePlace = 1e-6;  // m

bool has_given_pressure(const Network& network, std::size_t index) {
  const Node& node = network.nodes[index];
  if (network.medium.fluid.gas) return node.free_jet;
  return node.head || (node.device && node.device->has_free_surface());
}

}  // namespace

bool counts_as_low(const Network& network, std::size_t node, double pressure) {
  return !(pressure > kZero) || !has_given_pressure(network, node);
}

double pressure_error(const Network& network, const RunResult& result, std::size_t node,
                      double sign) {
  if (!result.errors) return 0;
  const HeadErrors& errors = result.errors->nodes;
  return network.medium.specific_weight() * (sign > 0 ? errors.highest : errors.lowest)[node];
}

PipePressures pressures_along(const Network& network, const RunResult& result, std::size_t link) {
  const Medium& medium = network.medium;
  const Link& ends = network.links[link];
  const std::vector<Station> stations = stations_along(network, result, link);
  const auto high = [&](std::size_t i) {
    return medium.pressure(stations[i].highest, stations[i].elevation);
  };
  const auto low = [&](std::size_t i) {
    return medium.pressure(stations[i].lowest, stations[i].elevation);
  };
  const auto falls = [&](std::size_t end, std::size_t inner) {
    return low(end) > kZero && low(end) <= low(inner) + kRounding;
  };
  std::size_t first = 0;
  std::size_t last = stations.size() - 1;
  while (has_given_pressure(network, ends.from) && first < last && falls(first, first + 1)) ++first;
  while (has_given_pressure(network, ends.to) && first < last && falls(last, last - 1)) --last;

  const Element place{Element::Kind::link, link};
  PipePressures found{{-HUGE_VAL, 0, place}, {HUGE_VAL, 0, place}};
  found.lowest_counts =
      first < last || ((first > 0 || counts_as_low(network, ends.from, low(first))) &&
                       (last + 1 < stations.size() || counts_as_low(network, ends.to, low(last))));
  const bool is_static = !result.static_lows.empty() && ends.device->pipe() != nullptr;
  const std::size_t first_static = is_static ? result.pipe(link).first_static : 0;
  // A value that is not a number takes the record, and keeps it.
  const auto take = [&](Peak& peak, double pressure, double sign, std::size_t i) {
    if (std::isnan(peak.pressure) || sign * pressure <= sign * peak.pressure) return;
    peak.pressure = pressure;
    peak.distance = stations[i].distance;
    peak.error = medium.specific_weight() *
                 (sign > 0 ? stations[i].highest_error : stations[i].lowest_error);
  };
  for (std::size_t i = 0; i < stations.size(); ++i) take(found.highest, high(i), 1, i);
  std::vector<bool> passed_over;
  for (const auto& [node, flow] : result.onward_flows) {
    const Along along = network.nodes[node].along.value();
    if (along.link != link || !has_given_pressure(network, node)) continue;
    passed_over.resize(stations.size());
    // Two stations stand there: the last of one piece, and the first of the next.
    const auto at = static_cast<std::size_t>(
        std::ranges::lower_bound(stations, along.distance - kSamePlace, {}, &Station::distance) -
        stations.begin());
    for (std::size_t i = at; i > first && falls(i, i - 1); --i) passed_over[i] = true;
    for (std::size_t i = at + 1; i < last && falls(i, i + 1); ++i) passed_over[i] = true;
  }
  for (std::size_t i = first; i <= last; ++i) {
    if (passed_over.empty() || !passed_over[i])
      take(found.lowest, is_static ? result.static_lows[first_static + i] : low(i), -1, i);
  }
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (high(i) - low(i) <= found.widest.pressure) continue;
    found.widest.pressure = high(i) - low(i);
    found.widest.error =
        medium.specific_weight() * (stations[i].highest_error + stations[i].lowest_error);
  }
  for (Peak* peak : {&found.highest, &found.lowest})
    peak->pressure_head = peak->pressure / medium.specific_weight();
  return found;
}

}  // namespace pipewave::solver
