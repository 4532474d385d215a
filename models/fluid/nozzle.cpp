#include "models/fluid/nozzle.h"

#include <algorithm>
#include <cmath>

#include "models/fluid/hydraulics.h"

namespace pipewave {

double critical_pressure_ratio(double heat_ratio) {
  return std::pow(2 / (heat_ratio + 1), heat_ratio / (heat_ratio - 1));
}

// ψ² = 2k/(k − 1)·r^(2/k)·(1 − r^((k − 1)/k)), whose slope is zero at the critical ratio.
Tangent square_flux(double log_ratio, double heat_ratio) {
  const double k = heat_ratio;
  const double scale = 2 * k / (k - 1) * std::exp(2 / k * log_ratio);
  const double cooling = -std::expm1((k - 1) / k * log_ratio);
  return {scale * cooling, scale / k * (2 * cooling - (k - 1) * (1 - cooling))};
}

Tangent nozzle_flux(double pressure_ratio, double heat_ratio) {
  // No gas chokes above 1/√e.
  constexpr double kNeverChoked = 0.61;
  const double r = pressure_ratio > kNeverChoked
                       ? pressure_ratio
                       : std::max(pressure_ratio, critical_pressure_ratio(heat_ratio));
  const Tangent square = square_flux(std::log(r), heat_ratio);
  const Tangent root = signed_root(square.value);
  return {root.value, r > pressure_ratio ? 0 : root.slope * square.slope / r};
}

}  // namespace pipewave
