// A pipe's loss by flow, ΔH = (λ·L/D + Σζ)·v·|v|/2g, in a form small enough to copy into a solver.
#pragma once

#include "models/fluid/fluid.h"
#include "models/pipe/friction.h"

namespace pipewave {

struct Bore {
  double diameter = 0;  // hydraulic
  double area = 0;
};

[[nodiscard]] constexpr Bore rectangular_bore(double width, double height) {
  return {2 * width * height / (width + height), width * height};
}

class PipeLoss {
 public:
  PipeLoss(double length, Bore bore, const Friction& friction, double loss, const Medium& medium);

  /// Friction and local losses together.
  [[nodiscard]] Tangent at(double flow) const;
  /// The mean of at() over a range of flows, and its slope as both ends move.
  [[nodiscard]] Tangent between(double low, double high) const;
  /// λ, or its equivalent for the empirical laws, and dλ/d(ln Q), for a positive flow.
  [[nodiscard]] Tangent factor(double flow) const;
  [[nodiscard]] double reynolds_per_flow() const { return reynolds_per_flow_; }
  [[nodiscard]] double local_resistance() const { return local_resistance_; }
  void add_local_resistance(double resistance) { local_resistance_ += resistance; }
  void multiply(double by) {
    per_factor_ *= by;
    local_resistance_ *= by;
  }

 private:
  double coefficient_ = 0;  // λ at 1 m³/s, or the relative roughness
  double per_factor_;       // R for λ = 1
  double local_resistance_;
  double creeping_flow_;
  double reynolds_per_flow_;
  double diameter_;
  Friction::Kind kind_;
  FrictionLaw law_;
};

}  // namespace pipewave
