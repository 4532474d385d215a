#pragma once

#include <array>

#include "models/pipe.h"

namespace pipewave::solver {

/// A pipe's loss against flow, in a form that vector code evaluates without iteration or tables.
/// With s = |d| a scaled flow, the loss is d·(laminar + local·s) up to laminar_end, then
/// d·s·cubic(s) up to turbulent_start, then d·s·polynomial(u), where u is log s mapped onto [−1,
/// 1].
struct FrictionFit {
  static constexpr int kTerms = 8;
  /// log₂(1 + t) for t from 0 to 1, by powers of t from the first; exact at both ends.
  static constexpr std::array<double, 4> kLogTerms{1.43807325, -0.67476667, 0.31700072, -0.0803073};

  /// Continuous, and within 1.2e-4 of log₂, which moves a friction factor by under 0.003 %.
  [[nodiscard]] static double quick_log2(double value);

  double laminar_end = 0;
  double turbulent_start = 0;
  double laminar = 0;
  double local = 0;
  std::array<double, 4> cubic{};
  double log_scale = 0;  // u = log_scale·log₂ s + log_shift
  double log_shift = 0;
  std::array<double, kTerms> polynomial{};
  double error = 0;  // the largest relative misfit found in the turbulent range

  [[nodiscard]] double loss(double swing) const;
};

/// Fits loss(d) = share·pipe.head_loss(d/impedance), exactly so at `initial_flow`.
[[nodiscard]] FrictionFit fit_friction(const Pipe& pipe, double initial_flow, double impedance,
                                       double share);

}  // namespace pipewave::solver
