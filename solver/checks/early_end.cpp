#include "solver/checks/early_end.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

// Shares of the run's swing.
constexpr double kGoverning = 0.1;  // a pressure this near the run's extreme may come to set it
constexpr double kGoverningGrowth = 0.003;
constexpr double kOtherGrowth = 0.02;
constexpr double kLargeSwing = 0.1;
/// In metres: a tank that slowly fills is no surge.
constexpr double kLeastGrowth = 0.02;
constexpr double kEndShare = 0.98;

/// One side of a node's range, with the sign that makes it grow.
struct Side {
  Side(const Extreme& range, double sign)
      : initial(sign * range.initial),
        record(sign * (sign > 0 ? range.highest : range.lowest)),
        time(sign > 0 ? range.time_of_highest : range.time_of_lowest) {}

  double initial;
  double record;
  double time;
};

/// The nodes whose record is being broken as the run ends, the furthest out first.
std::vector<Element> still_growing(const Network& network, const std::vector<LateState>& late,
                                   const RunResult& result, double sign) {
  const auto pressure = [&](std::size_t node) {
    return Side(result.heads[node], sign).record - sign * network.nodes[node].elevation;
  };
  double furthest = -HUGE_VAL;
  for (std::size_t node = 0; node < late.size(); ++node) {
    if (!network.nodes[node].head) furthest = std::max(furthest, pressure(node));
  }
  const double swing = result.swing();
  std::vector<Element> nodes;
  for (std::size_t node = 0; node < late.size(); ++node) {
    const Side side(result.heads[node], sign);
    const double share =
        pressure(node) > furthest - kGoverning * swing ? kGoverningGrowth : kOtherGrowth;
    if (side.time >= kEndShare * result.end_time &&
        side.record - Side(late[node].extreme, sign).record > std::max(kLeastGrowth, share * swing))
      nodes.push_back({Element::Kind::node, node});
  }
  std::ranges::stable_sort(nodes, {}, [&](Element node) { return -pressure(node.index); });
  return nodes;
}

/// The stores that have swung one way, and are on their first way back. Water that swings so
/// takes twice as long from one turn to the next as it took to the first.
std::vector<Element> swinging_back(const Plant& plant, const std::vector<LateState>& late,
                                   const RunResult& result, double sign) {
  double began = HUGE_VAL;
  for (const Event& event : plant.network.events) began = std::min(began, event.at + event.delay);
  const double swing = result.swing();
  std::vector<Element> nodes;
  for (std::size_t node = 0; node < late.size(); ++node) {
    if (plant.sites[node].store == nullptr) continue;
    const Side ahead(result.heads[node], sign);
    const Side behind(result.heads[node], -sign);
    const double swung = behind.record - behind.initial;
    if (swung > kLargeSwing * swing && ahead.record - ahead.initial < kOtherGrowth * swung &&
        sign * (plant.sites[node].head - late[node].head) > kOtherGrowth * swung &&
        result.end_time - behind.time < 2 * (behind.time - began))
      nodes.push_back({Element::Kind::node, node});
  }
  return nodes;
}

}  // namespace

void warn_of_early_end(const Plant& plant, const std::vector<LateState>& late, Journal& journal,
                       RunResult& result) {
  if (late.empty() || result.status != Status::complete || result.stopped) return;
  std::string causes;
  for (const double sign : {1.0, -1.0}) {
    std::vector<Element> nodes = still_growing(plant.network, late, result, sign);
    if (nodes.empty()) nodes = swinging_back(plant, late, result, sign);
    if (nodes.empty()) continue;
    causes += fmt::format("{}still {} at {}", causes.empty() ? "" : ", and ",
                          sign > 0 ? "rising" : "falling", journal.list(nodes));
  }
  if (causes.empty()) return;
  result.ended_early = true;
  journal.warn(fmt::format(
      "the duration may be too short: at t = {:.6g} s the pressure is {}, so the extremes may be "
      "yet to come; give a longer one{}",
      result.end_time, causes, plant.network.analysis.finds_duration ? "" : ", or duration: auto"));
}

}  // namespace pipewave::solver
