#pragma once

#include <vector>

namespace pipewave {

/// A function's value and derivative at one argument.
struct Tangent {
  double value = 0;
  double slope = 0;
};

/// A tabulated function, held at its end values.
class Curve {
 public:
  struct Knot {
    double x = 0;
    double y = 0;
  };
  enum class Join { linear, monotone_cubic };

  Curve() = default;
  /// The knots' x must rise strictly.
  explicit Curve(std::vector<Knot> knots, Join join = Join::linear);

  [[nodiscard]] Tangent at(double x) const;
  /// Like at(), but continued along the end tangents.
  [[nodiscard]] Tangent extended(double x) const;
  [[nodiscard]] double operator()(double x) const { return at(x).value; }
  [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }
  [[nodiscard]] bool empty() const { return knots_.empty(); }

 private:
  std::vector<Knot> knots_;
  std::vector<double> slopes_;  // at the knots; empty when joined linearly
};

}  // namespace pipewave
