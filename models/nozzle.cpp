#include "models/nozzle.h"

#include <algorithm>
#include <cmath>

#include "models/hydraulics.h"

namespace pipewave {

double critical_pressure_ratio(double heat_ratio) {
  return std::pow(2 / (heat_ratio + 1), heat_ratio / (heat_ratio - 1));
}

// ψ² = 2k/(k − 1)·r^(2/k)·(1 − r^((k − 1)/k)), whose slope is zero at the critical ratio.
Tangent nozzle_flux(double pressure_ratio, double heat_ratio) {
  const double k = heat_ratio;
  const double r = std::max(pressure_ratio, critical_pressure_ratio(k));
  const double log = std::log(r);
  const double scale = 2 * k / (k - 1) * std::exp(2 / k * log);
  const double cooling = -std::expm1((k - 1) / k * log);
  const double slope = scale / (k * r) * (2 * cooling - (k - 1) * (1 - cooling));
  const Tangent root = signed_root(scale * cooling);
  return {root.value, r > pressure_ratio ? 0 : root.slope * slope};
}

}  // namespace pipewave
