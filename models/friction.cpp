#include "models/friction.h"

#include <cmath>
#include <numbers>

namespace pipewave {
namespace {

/// x = −2·lg(k/3.7 + 2.51·x/Re) for x = 1/√λ, by Newton's method.
Tangent colebrook(double reynolds, double relative_roughness) {
  constexpr double kScale = 2 / std::numbers::ln10;
  const double rough = relative_roughness / 3.7;
  const double viscous = 2.51 / reynolds;
  double x = -kScale * std::log(rough + 7 * viscous);
  for (int iteration = 0; iteration < 20; ++iteration) {
    const double inner = rough + viscous * x;
    const double change = (x + kScale * std::log(inner)) / (1 + kScale * viscous / inner);
    x -= change;
    if (std::abs(change) < 1e-7) break;  // the error left is about its square
  }
  const double coupling = kScale * viscous / (rough + viscous * x);
  const double factor = 1 / (x * x);
  return {factor, -2 * factor * coupling / (1 + coupling)};
}

Tangent turbulent_factor(FrictionLaw law, double reynolds, double relative_roughness) {
  switch (law) {
    case FrictionLaw::colebrook:
      return colebrook(reynolds, relative_roughness);
  }
  return {};
}

}  // namespace

Tangent darcy_factor(FrictionLaw law, double reynolds, double relative_roughness) {
  if (reynolds <= kLaminarReynolds) return {64 / reynolds, -64 / reynolds};
  if (reynolds >= kTurbulentReynolds) return turbulent_factor(law, reynolds, relative_roughness);
  const double laminar = 64 / kLaminarReynolds;
  const double turbulent = turbulent_factor(law, kTurbulentReynolds, relative_roughness).value;
  const double slope = (turbulent - laminar) / (kTurbulentReynolds - kLaminarReynolds);
  return {laminar + slope * (reynolds - kLaminarReynolds), slope * reynolds};
}

}  // namespace pipewave
