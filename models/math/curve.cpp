#include "models/math/curve.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace pipewave {
namespace {

/// A one-sided estimate, limited so that the end interval stays monotone.
double end_slope(double width, double next_width, double chord, double next_chord) {
  const double slope =
      ((2 * width + next_width) * chord - width * next_chord) / (width + next_width);
  if (slope * chord <= 0) return 0;
  return chord * next_chord <= 0 && std::abs(slope) > 3 * std::abs(chord) ? 3 * chord : slope;
}

/// Fritsch and Butland's slopes: the cubic has no extreme that the knots lack.
std::vector<double> monotone_slopes(const std::vector<Curve::Knot>& knots) {
  const std::size_t last = knots.size() - 1;
  const auto width = [&](std::size_t i) { return knots[i + 1].x - knots[i].x; };
  const auto chord = [&](std::size_t i) { return (knots[i + 1].y - knots[i].y) / width(i); };
  std::vector<double> slopes(knots.size());
  for (std::size_t i = 1; i < last; ++i) {
    if (chord(i - 1) * chord(i) <= 0) continue;
    const double left = 2 * width(i) + width(i - 1);
    const double right = width(i) + 2 * width(i - 1);
    slopes[i] = (left + right) / (left / chord(i - 1) + right / chord(i));
  }
  slopes[0] = end_slope(width(0), width(1), chord(0), chord(1));
  slopes[last] = end_slope(width(last - 1), width(last - 2), chord(last - 1), chord(last - 2));
  return slopes;
}

}  // namespace

Curve::Curve(std::vector<Knot> knots, Join join) : knots_(std::move(knots)) {
  if (join == Join::monotone_cubic && knots_.size() > 2) slopes_ = monotone_slopes(knots_);
}

Tangent Curve::at(double x) const {
  if (x < knots_.front().x || knots_.size() == 1) return {knots_.front().y, 0};
  if (x > knots_.back().x) return {knots_.back().y, 0};
  const auto above =
      std::ranges::upper_bound(knots_.begin() + 1, knots_.end() - 1, x, {}, &Knot::x);
  const auto i = static_cast<std::size_t>(above - knots_.begin()) - 1;
  const double width = above->x - knots_[i].x;
  const double chord = (above->y - knots_[i].y) / width;
  const double along = x - knots_[i].x;
  if (slopes_.empty()) return {x == above->x ? above->y : knots_[i].y + chord * along, chord};
  const double t = along / width;
  const double square = 3 * chord - 2 * slopes_[i] - slopes_[i + 1];
  const double cube = slopes_[i] + slopes_[i + 1] - 2 * chord;
  return {knots_[i].y + along * (slopes_[i] + t * (square + t * cube)),
          slopes_[i] + t * (2 * square + 3 * t * cube)};
}

Tangent Curve::extended(double x) const {
  const double inside = std::clamp(x, knots_.front().x, knots_.back().x);
  const Tangent end = at(inside);
  return {end.value + end.slope * (x - inside), end.slope};
}

}  // namespace pipewave
