// A turbine as its maker measured it. With n in rpm and the rest in SI, the unit speed n·D/√H gives
// the unit flow Q/(D²·√H) and the unit torque T/(D³·H). The chart is straight between its rows and
// between its openings, and beyond its first and last rows.
#pragma once

#include <vector>

#include "models/math/curve.h"
#include "models/math/dual.h"

namespace pipewave {

class HillChart {
 public:
  struct Gate {
    double opening = 0;
    Curve flow;  // by unit speed, as is the torque
    Curve torque;
  };

  /// The openings rise from 0 to 1. `rated_speed` is in rad/s.
  HillChart(std::vector<Gate> gates, double diameter, double rated_speed);

  /// Whether more head always passes more flow at one speed, which an S-shaped curve does not.
  [[nodiscard]] static bool is_single_valued(const Curve& flow);

  /// √H, negative for a negative head. Speeds are shares of the rated one.
  [[nodiscard]] Dual root_head(double opening, const Dual& flow, const Dual& speed) const;
  /// The torque times the rated speed, in W.
  [[nodiscard]] Dual torque(double opening, const Dual& root_head, const Dual& speed) const;
  [[nodiscard]] double unit_speed(double root_head, double speed) const {
    return tip_ * speed / root_head;
  }
  [[nodiscard]] bool covers(double opening, double unit_speed) const;
  [[nodiscard]] double typical_flow() const;

 private:
  /// The first gate above the opening; the last, if it is fully open.
  [[nodiscard]] const Gate* gate_above(double opening) const;
  [[nodiscard]] Tangent read(Curve Gate::* curve, double opening, double unit_speed) const;

  std::vector<Gate> gates_;
  std::vector<double> corners_;  // the unit speeds of all rows, in order
  double diameter_;
  double rated_speed_;
  double tip_;  // n·D at the rated speed
};

}  // namespace pipewave
