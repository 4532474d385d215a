#pragma once

#include <array>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

/// A pipe's loss against flow, in a form that vector code evaluates without iteration or tables.
/// With s = |d| a scaled flow, the loss is d·(laminar + local·s) up to laminar_end, then
/// d·s·cubic(s) up to turbulent_start, then d·s·numerator(s)/denominator(s).
struct FrictionFit {
  static constexpr int kDegree = 5;
  using Polynomial = std::array<double, kDegree + 1>;  // lowest power first

  double laminar_end = 0;
  double turbulent_start = 0;
  double laminar = 0;
  double local = 0;
  std::array<double, 4> cubic{};
  /// No coefficient is negative, so friction opposes every flow, even outside the fitted range.
  Polynomial numerator{};
  Polynomial denominator{};  // its last coefficient is 1
  double typical = 0;        // loss/d² in the middle of the turbulent range
  double error = 0;          // the largest relative misfit found in that range

  [[nodiscard]] double loss(double swing) const;
};

/// Fits loss(d) = share·pipe.head_loss(d/impedance), exactly so at `initial_flow`.
[[nodiscard]] FrictionFit fit_friction(const Pipe& pipe, double initial_flow, double impedance,
                                       double share);

}  // namespace pipewave::solver
