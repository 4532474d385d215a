#include "models/device/machines/pump_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace pipewave {
namespace {

constexpr double kDegrees = 180 / std::numbers::pi;
/// Below this speed and flow, a pump is rounded off so that its slope never vanishes at rest.
constexpr double kRoundedRadius = 1e-4;
/// The efficiency says nothing of the torque where the pump gives less than this share of its head.
constexpr double kLeastHeadShare = 0.2;

const FourQuadrant& data_of(const PumpCatalogue& catalogue) {
  return catalogue.four_quadrant ? *catalogue.four_quadrant : built_in_pump(catalogue.impeller);
}

}  // namespace

PumpSurface::PumpSurface(Curve suter) : suter_(std::move(suter)), at_no_flow_(continued(180)) {}

void PumpSurface::patch(Catalogue catalogue, double low, double high) {
  catalogue_ = std::move(catalogue);
  low_ = edge_at(low);
  high_ = edge_at(high);
  at_no_flow_ = continued(180);
  if (in_catalogue(1, 0)) at_no_flow_ = catalogue_(0);
}

PumpSurface::Edge PumpSurface::edge_at(double ratio) const {
  const double angle = 180 + kDegrees * std::atan(ratio);
  return {ratio, angle, catalogue_(ratio).value / (1 + ratio * ratio) - suter_(angle)};
}

Tangent PumpSurface::continued(double angle) const {
  const Tangent plain = suter_.at(angle);
  if (!patched() || angle <= 90 || angle >= 270) return plain;
  const bool low = 2 * angle < low_.angle + high_.angle;
  const Edge& edge = low ? low_ : high_;
  const double at_rest = low ? 90 : 270;
  const double slope = edge.shift / (edge.angle - at_rest);
  return {plain.value + slope * (angle - at_rest), plain.slope + slope};
}

Dual PumpSurface::unrounded(const Dual& speed, const Dual& flow) const {
  const double a = speed.value;
  const double v = flow.value;
  if (in_catalogue(a, v)) {
    const Tangent f = v == 0 ? at_no_flow_ : catalogue_(v / a);
    return chain({a * a * f.value, 2 * a * f.value - v * f.slope}, speed) +
           chain({0, a * f.slope}, flow);
  }
  // Behind a shut check valve, a rotor runs down for a long time at this one angle.
  const Tangent w = v == 0 && a > 0 ? at_no_flow_ : continued(180 + kDegrees * std::atan2(v, a));
  const double around = w.slope * kDegrees;
  return chain({w.value * (a * a + v * v), 2 * w.value * a - around * v}, speed) +
         chain({0, 2 * w.value * v + around * a}, flow);
}

[[gnu::flatten]] Dual PumpSurface::at(const Dual& speed, const Dual& flow) const {
  const double square = speed.value * speed.value + flow.value * flow.value;
  if (square >= kRoundedRadius * kRoundedRadius) return unrounded(speed, flow);
  if (square < 1e-150) return chain({0, suter_(270) * kRoundedRadius / 2}, flow);
  const double share = std::sqrt(square) / kRoundedRadius;
  const Tangent growth{(1 / share + share) / 2, (share - 1 / share) / (4 * square)};
  return chain(growth, speed * speed + flow * flow) * unrounded(speed, flow);
}

Duty duty_of(const PumpCatalogue& catalogue) {
  if (catalogue.duty) return *catalogue.duty;
  const PumpCurve& curve = *catalogue.curve;
  Duty duty = curve.middle();
  if (curve.keeps_power()) return duty;
  double best = 0;
  for (const auto& [flow, efficiency] : catalogue.efficiencies.knots()) {
    const bool on_curve = flow > 0 && flow >= curve.first_flow() && flow <= curve.last_flow();
    if (!on_curve || efficiency <= best || curve.head(flow).value <= 0) continue;
    best = efficiency;
    duty = {flow, curve.head(flow).value};
  }
  return duty;
}

PumpMap::PumpMap(const PumpCatalogue& catalogue)
    : head_(data_of(catalogue).head),
      torque_(data_of(catalogue).torque),
      duty_(duty_of(catalogue)),
      efficiency_(catalogue.efficiency),
      built_in_(!catalogue.four_quadrant) {
  if (catalogue.curve || built_in_) {
    const PumpCurve curve = catalogue.curve.value_or(PumpCurve({{duty_.flow, duty_.head}}));
    head_.patch(
        [curve, duty = duty_](double ratio) {
          const Tangent head = curve.head(ratio * duty.flow);
          return Tangent{head.value / duty.head, head.slope * duty.flow / duty.head};
        },
        curve.first_flow() / duty_.flow, curve.last_flow() / duty_.flow);
  }
  if (!catalogue.efficiencies.empty()) {
    efficiency_ = catalogue.efficiencies(duty_.flow);
    if (*efficiency_ <= 0) throw std::domain_error("has no efficiency at its duty");
    if (head_.patched()) follow_efficiency(catalogue.efficiencies);
  } else if (efficiency_ && !catalogue.duty) {
    follow_efficiency(Curve({{0.5 * duty_.flow, *efficiency_}, {1.5 * duty_.flow, *efficiency_}}));
  }
}

// β = v·h·η₀/η, over the flows at which that is well defined.
void PumpMap::follow_efficiency(const Curve& efficiencies) {
  const auto& knots = efficiencies.knots();
  const auto head_at = [head = head_](double ratio) { return head.at({1}, {ratio, 1}); };
  // A table that does not fall to zero with the flow would make a pump at shut-off take no power.
  const bool from_zero = knots.front().x == 0 && knots.front().y == 0;
  double low = from_zero ? 1e-9 : std::max(knots.front().x / duty_.flow, 0.25);
  double high = knots.back().x / duty_.flow;
  const auto useless = [&](double ratio) { return efficiencies(ratio * duty_.flow) <= 0; };
  while (low < 1 && useless(low)) low += 0.05;
  while (high > 1 && (useless(high) || head_at(high).value < kLeastHeadShare)) high -= 0.01;
  best_efficiency_ratio_ = std::ranges::max(knots, {}, &Curve::Knot::y).y / *efficiency_;
  torque_.patch(
      [efficiencies, head_at, flow = duty_.flow, rated = *efficiency_](double ratio) {
        const Dual v{ratio, 1};
        const Dual torque =
            rated * v * head_at(ratio) / chain(efficiencies.at(ratio * flow), flow * v);
        return Tangent{torque.value, torque.by_flow};
      },
      std::min(low, 1.0), std::max(high, 1.0));
}

// Borrowed torque under the user's head must make the pump no better than its best, and take no
// more from water that drives it than the water gives. The bound passes through zero with the head.
Dual PumpMap::torque(const Dual& speed, const Dual& flow) const {
  const Dual torque = torque_.at(speed, flow);
  if (!head_.patched() || speed.value <= 0 || flow.value <= 0) return torque;
  const Dual head = head_.at(speed, flow);
  const double share =
      head.value > 0 ? 1 / best_efficiency_ratio_ : efficiency_.value_or(kAssumedEfficiency);
  if (share * flow.value * head.value <= (torque.value + 1e-12) * speed.value) return torque;
  return share * flow * head / speed;
}

}  // namespace pipewave
