#include "models/device/storage/tank_shape.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>
#include <vector>

#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

using std::numbers::pi;

/// The surface of a round tank vanishes at its ends, so this share of its volume there is a prism.
constexpr double kStraightShare = 1e-8;

/// The angle θ, up to π, of the circular segment for which θ − sin θ = target.
double segment_angle(double target) {
  double angle = std::cbrt(6 * target);
  for (int iteration = 0; iteration < 5; ++iteration) {
    angle -= (angle - std::sin(angle) - target) / (1 - std::cos(angle));
  }
  return angle;
}

}  // namespace

TankShape::TankShape(Kind kind, double height, double size, double taper)
    : kind_(kind), height_(height), size_(size), taper_(taper) {
  if (kind != Kind::prism && kind != Kind::tabulated) capacity_ = volume(height);
}

TankShape TankShape::prism(double area) {
  return {Kind::prism, std::numeric_limits<double>::infinity(), area};
}

TankShape TankShape::cone(double bottom_diameter, double top_diameter, double height) {
  return {Kind::cone, height, bottom_diameter / 2, (top_diameter - bottom_diameter) / (2 * height)};
}

TankShape TankShape::sphere(double diameter) { return {Kind::sphere, diameter, 0}; }

TankShape TankShape::horizontal_cylinder(double diameter, double length) {
  return {Kind::horizontal_cylinder, diameter, length};
}

TankShape TankShape::tabulated(const Curve& volumes) {
  TankShape shape(Kind::tabulated, volumes.knots().back().x, 0);
  std::vector<Curve::Knot> swapped = volumes.knots();
  for (Curve::Knot& knot : swapped) std::swap(knot.x, knot.y);
  shape.volumes_ = volumes;
  shape.levels_ = Curve(std::move(swapped));
  return shape;
}

double TankShape::bottom() const { return volumes_.empty() ? 0 : volumes_.knots().front().x; }

double TankShape::volume(double level) const {
  switch (kind_) {
    case Kind::prism:
      return size_ * level;
    case Kind::cone: {
      const double radius = size_ + taper_ * level;
      return pi / 3 * level * (size_ * size_ + size_ * radius + radius * radius);
    }
    case Kind::sphere:
      return pi * level * level * (height_ / 2 - level / 3);
    case Kind::horizontal_cylinder: {
      const double angle = 2 * std::acos(std::clamp(1 - 2 * level / height_, -1.0, 1.0));
      return size_ * height_ * height_ / 8 * (angle - std::sin(angle));
    }
    case Kind::tabulated:
      break;
  }
  return volumes_.extended(level).value;
}

Tangent TankShape::curved_level(double volume) const {
  if (kind_ == Kind::cone) {
    const double radius = std::cbrt(size_ * size_ * size_ + 3 * taper_ * volume / pi);
    return {3 * volume / (pi * (size_ * size_ + size_ * radius + radius * radius)),
            1 / (pi * radius * radius)};
  }
  const double share = volume / capacity_;
  if (kind_ == Kind::sphere) {
    const double level = height_ * (0.5 + std::sin(std::asin(2 * share - 1) / 3));
    return {level, 1 / (pi * level * (height_ - level))};
  }
  const double half_angle = segment_angle(2 * pi * std::min(share, 1 - share)) / 2;
  const double depth = height_ / 2 * (1 - std::cos(half_angle));
  return {share < 0.5 ? depth : height_ - depth, 1 / (size_ * height_ * std::sin(half_angle))};
}

Tangent TankShape::level(double volume) const {
  if (kind_ == Kind::prism) return {volume / size_, 1 / size_};
  if (kind_ == Kind::tabulated) return levels_.extended(volume);
  const double sliver = kStraightShare * capacity_;
  if (volume < sliver) {
    const double slope = curved_level(sliver).value / sliver;
    return {slope * volume, slope};
  }
  if (volume > capacity_ - sliver) {
    const double slope = (height_ - curved_level(capacity_ - sliver).value) / sliver;
    return {height_ + slope * (volume - capacity_), slope};
  }
  return curved_level(volume);
}

}  // namespace pipewave
