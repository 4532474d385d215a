#include "models/device/machines/pump_curve.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace pipewave {
namespace {

constexpr double kSteepestExponent = 20;
/// Below this share of the middle flow a power law is straight, because its slope may be unbounded.
constexpr double kStraightShare = 1e-6;
constexpr double kRoundedPowerShare = 0.75;

}  // namespace

PumpCurve::PumpCurve(std::vector<Curve::Knot> points, Curve::Join join) {
  const Curve::Knot first = points.front();
  const Curve::Knot last = points.back();
  if (points.size() == 1) {
    if (first.x <= 0 || first.y <= 0) {
      throw std::domain_error("needs a positive flow and head in its one point");
    }
    fit_power_law(4 * first.y / 3, {first.x, first.y}, {2 * first.x, 0});
    return;
  }
  if (last.y >= points[points.size() - 2].y) {
    throw std::domain_error(
        "must end with a head that falls as the flow rises; rows are [flow, head]");
  }
  if (points.size() == 3 && first.x == 0 && first.y > points[1].y && join != Curve::Join::linear) {
    fit_power_law(first.y, {points[1].x, points[1].y}, {last.x, last.y});
    return;
  }
  table_ = Curve(std::move(points), join);
  last_flow_ = last.x;
  constexpr int kSamples = 200;
  for (int sample = 0; sample <= kSamples; ++sample) {
    const double flow = std::lerp(first.x, last.x, sample / double{kSamples});
    if (flow * table_(flow) > middle_.flow * middle_.head) middle_ = {flow, table_(flow)};
  }
  if (middle_.flow <= 0) throw std::domain_error("has no point of positive flow and head");
}

void PumpCurve::fit_power_law(double shut_off, Duty middle, Duty last) {
  shut_off_ = shut_off;
  middle_ = middle;
  exponent_ = std::log((shut_off - last.head) / (shut_off - middle.head)) /
              std::log(last.flow / middle.flow);
  if (std::abs(exponent_ - 2) < 1e-12) exponent_ = 2;
  if (exponent_ > kSteepestExponent || middle.head <= 0) {
    throw std::domain_error(fmt::format(
        "does not suit H = A - B*Q^C (C = {:.3g}); add a point, or set interpolation: linear",
        exponent_));
  }
  // A very flat curve would reach zero head only at an absurd flow.
  const double run_out = middle.flow * std::pow(shut_off / (shut_off - middle.head), 1 / exponent_);
  last_flow_ = std::max(last.flow, std::min(run_out, 10 * last.flow));
}

PumpCurve PumpCurve::constant_power(Duty duty, double last_flow) {
  PumpCurve curve({{duty.flow, duty.head}});
  curve.keeps_power_ = true;
  curve.last_flow_ = last_flow;
  curve.given_from_ = kRoundedPowerShare * duty.flow;
  return curve;
}

void PumpCurve::extend() {
  if (table_.empty()) return;
  std::vector<Curve::Knot> knots = table_.knots();
  given_from_ = knots.front().x;
  given_to_ = knots.back().x;
  if (const Tangent end = table_.extended(given_to_); end.value > 0) {
    last_flow_ = given_to_ - end.value / end.slope;
    knots.push_back({last_flow_, 0});
  }
  // A trace of slope keeps the flow determined.
  if (given_from_ > 0) knots.insert(knots.begin(), {0, knots.front().y * (1 + 1e-5)});
  table_ = Curve(std::move(knots));
}

Tangent PumpCurve::head(double flow) const {
  if (keeps_power_) {
    const double power = middle_.flow * middle_.head;
    if (flow >= given_from_) return {power / flow, -power / (flow * flow)};
    const double bend = power / (2 * std::pow(given_from_, 3));
    return {1.5 * power / given_from_ - bend * flow * flow, -2 * bend * flow};
  }
  if (!table_.empty()) return table_.extended(flow);
  const double share = std::max(flow / middle_.flow, kStraightShare);
  const double secant = (shut_off_ - middle_.head) / middle_.flow *
                        (exponent_ == 2 ? share : std::pow(share, exponent_ - 1));
  return {shut_off_ - secant * flow, share > kStraightShare ? -exponent_ * secant : -secant};
}

}  // namespace pipewave
