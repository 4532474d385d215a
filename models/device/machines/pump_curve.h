#pragma once

#include <cmath>
#include <vector>

#include "models/math/curve.h"

namespace pipewave {

struct Duty {
  double flow = 0;
  double head = 0;
};

/// A catalogue's head against flow, at rated speed.
class PumpCurve {
 public:
  /// One point gives H = (4/3)·H₀ − (H₀/3)·(Q/Q₀)², and three from zero flow give H = A − B·Q^C.
  /// Others are joined by `join`. Throws std::domain_error for points that describe no pump.
  explicit PumpCurve(std::vector<Curve::Knot> points,
                     Curve::Join join = Curve::Join::monotone_cubic);

  /// H·Q is that of `duty` down to three quarters of its flow. Below, a parabola rises to twice its
  /// head.
  [[nodiscard]] static PumpCurve constant_power(Duty duty, double last_flow);
  /// As EPANET takes a table: level before its first row, and straight on to zero head after its
  /// last.
  void extend();

  /// For a flow from first_flow() to last_flow().
  [[nodiscard]] Tangent head(double flow) const;
  [[nodiscard]] double first_flow() const { return table_.empty() ? 0 : table_.knots().front().x; }
  [[nodiscard]] double last_flow() const { return last_flow_; }
  /// Whether the head at this flow is as the user gave it.
  [[nodiscard]] bool covers(double flow) const { return flow >= given_from_ && flow <= given_to_; }
  [[nodiscard]] bool keeps_power() const { return keeps_power_; }
  /// The point that a formula was drawn through, or else that of the greatest Q·H.
  [[nodiscard]] Duty middle() const { return middle_; }

 private:
  void fit_power_law(double shut_off, Duty middle, Duty last);

  Curve table_;
  double shut_off_ = 0;
  double exponent_ = 2;
  double last_flow_ = 0;
  Duty middle_;
  double given_from_ = 0;
  double given_to_ = HUGE_VAL;
  bool keeps_power_ = false;
};

}  // namespace pipewave
