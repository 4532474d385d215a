#pragma once

#include "models/math/curve.h"

namespace pipewave {

/// The volume of a tank below each level, and the reverse.
class TankShape {
 public:
  [[nodiscard]] static TankShape prism(double area);
  [[nodiscard]] static TankShape cone(double bottom_diameter, double top_diameter, double height);
  [[nodiscard]] static TankShape sphere(double diameter);
  [[nodiscard]] static TankShape horizontal_cylinder(double diameter, double length);
  /// Volume by level, in two rows or more. Both must rise strictly.
  [[nodiscard]] static TankShape tabulated(const Curve& volumes);

  /// The levels between which the shape is defined. A prism has no top.
  [[nodiscard]] double bottom() const;
  [[nodiscard]] double top() const { return height_; }
  [[nodiscard]] double volume(double level) const;
  /// It goes on in a straight line beyond the bottom and the top, and its slope is always finite.
  [[nodiscard]] Tangent level(double volume) const;

 private:
  enum class Kind { prism, cone, sphere, horizontal_cylinder, tabulated };

  TankShape(Kind kind, double height, double size, double taper = 0);
  [[nodiscard]] Tangent curved_level(double volume) const;

  Kind kind_;
  double height_;
  double size_;   // a prism's area, a cone's bottom radius, or a horizontal cylinder's length
  double taper_;  // of a cone's radius
  double capacity_ = 0;
  Curve volumes_;
  Curve levels_;
};

}  // namespace pipewave
