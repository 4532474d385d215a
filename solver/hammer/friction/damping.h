// Friction that remembers the flow's history. docs/internals/data.md credits the coefficients.
#pragma once

#include <vector>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

/// One exponential of a memory: each step it keeps a share of its value, and gains on its input.
struct Fading {
  double keep = 0;
  double gain = 0;
};

/// Terms y ← keep·y + gain·ΔV whose sum is the convolution of dV/dt with the weight of the initial
/// Reynolds number: Zielke's if laminar, else Vardy and Brown's. `step` is 4ν·Δt/D².
[[nodiscard]] std::vector<Fading> convolution_terms(const Pipe& pipe, double flow, double step);

/// Which weight a flow takes. Vardy and Brown's is extrapolated outside the range that they fitted.
enum class Weight { laminar, turbulent, extrapolated };
[[nodiscard]] Weight weight_of(const Pipe& pipe, double flow);

/// Brunone's k, from Vardy's shear decay coefficient.
[[nodiscard]] double brunone_coefficient(double reynolds);

}  // namespace pipewave::solver
