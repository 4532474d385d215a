#include "models/device/machines/hill_chart.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace pipewave {

HillChart::HillChart(std::vector<Gate> gates, double diameter, double rated_speed)
    : gates_(std::move(gates)),
      diameter_(diameter),
      rated_speed_(rated_speed),
      tip_(rated_speed * 30 / std::numbers::pi * diameter) {
  for (const Gate& gate : gates_) {
    for (const Curve::Knot& row : gate.flow.knots()) corners_.push_back(row.x);
  }
  std::ranges::sort(corners_);
  corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
}

bool HillChart::is_single_valued(const Curve& flow) {
  const auto turns_back = [](Curve::Knot a, Curve::Knot b) { return a.y * b.x <= b.y * a.x; };
  return std::ranges::adjacent_find(flow.knots(), turns_back) == flow.knots().end();
}

const HillChart::Gate* HillChart::gate_above(double opening) const {
  return &*std::ranges::upper_bound(gates_.begin() + 1, gates_.end() - 1, opening, {},
                                    &Gate::opening);
}

Tangent HillChart::read(Curve Gate::* curve, double opening, double unit_speed) const {
  const Gate* above = gate_above(opening);
  const Gate* below = above - 1;
  const double share = (opening - below->opening) / (above->opening - below->opening);
  const Tangent low = (below->*curve).extended(unit_speed);
  const Tangent high = (above->*curve).extended(unit_speed);
  return {std::lerp(low.value, high.value, share), std::lerp(low.slope, high.slope, share)};
}

// On a straight piece a + b·n₁₁, the flow is D²·(a·√H + b·n·D).
Dual HillChart::root_head(double opening, const Dual& flow, const Dual& speed) const {
  const Dual through = (1 / (diameter_ * diameter_)) * flow;
  const auto end =
      std::partition_point(corners_.begin() + 1, corners_.end() - 1, [&](double corner) {
        return through.value * corner <
               read(&Gate::flow, opening, corner).value * tip_ * speed.value;
      });
  const double middle = (end[-1] + end[0]) / 2;
  const Tangent piece = read(&Gate::flow, opening, middle);
  return (1 / (piece.value - piece.slope * middle)) * (through - piece.slope * tip_ * speed);
}

Dual HillChart::torque(double opening, const Dual& root_head, const Dual& speed) const {
  if (root_head.value <= 0) return {};
  const double at = unit_speed(root_head.value, speed.value);
  const Tangent piece = read(&Gate::torque, opening, at);
  return rated_speed_ * diameter_ * diameter_ * diameter_ * root_head *
         ((piece.value - piece.slope * at) * root_head + piece.slope * tip_ * speed);
}

bool HillChart::covers(double opening, double unit_speed) const {
  const Gate* above = gate_above(opening);
  const auto has = [&](const Gate& gate) {
    return gate.flow.knots().front().x <= unit_speed && unit_speed <= gate.flow.knots().back().x;
  };
  return (opening == above[-1].opening || has(above[0])) &&
         (opening == above[0].opening || has(above[-1]));
}

double HillChart::typical_flow() const {
  const std::vector<Curve::Knot>& rows = gates_.back().flow.knots();
  const double middle = (rows.front().x + rows.back().x) / 2;
  return gates_.back().flow(middle) * diameter_ * diameter_ * tip_ / middle;
}

}  // namespace pipewave
