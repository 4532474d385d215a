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

/// λ = 0.25/lg²(k/3.7 + 5.74/Re^0.9)
Tangent swamee_jain(double reynolds, double relative_roughness) {
  const double viscous = 5.74 / std::pow(reynolds, 0.9);
  const double inner = relative_roughness / 3.7 + viscous;
  const double logarithm = std::log(inner);
  const double factor = 0.25 * std::numbers::ln10 * std::numbers::ln10 / (logarithm * logarithm);
  return {factor, 1.8 * factor * viscous / (inner * logarithm)};
}

/// Hermite's cubic across the transition, whose ends are Re 2000 and twice that.
Tangent cubic_transition(double reynolds, Tangent turbulent) {
  const double laminar = 64 / kLaminarReynolds;
  const double t = reynolds / kLaminarReynolds - 1;
  const double rise = turbulent.value - laminar;
  const double square = 3 * rise + 2 * laminar - turbulent.slope / 2;
  const double cube = -2 * rise - laminar + turbulent.slope / 2;
  return {laminar + t * (-laminar + t * (square + t * cube)),
          (1 + t) * (-laminar + t * (2 * square + 3 * t * cube))};
}

Tangent turbulent_factor(FrictionLaw law, double reynolds, double relative_roughness) {
  switch (law) {
    case FrictionLaw::colebrook:
      return colebrook(reynolds, relative_roughness);
    case FrictionLaw::swamee_jain:
      return swamee_jain(reynolds, relative_roughness);
  }
  return {};
}

}  // namespace

Tangent darcy_factor(FrictionLaw law, double reynolds, double relative_roughness) {
  if (reynolds <= kLaminarReynolds) return {64 / reynolds, -64 / reynolds};
  if (reynolds >= kTurbulentReynolds) return turbulent_factor(law, reynolds, relative_roughness);
  if (law == FrictionLaw::swamee_jain) {
    return cubic_transition(reynolds, swamee_jain(kTurbulentReynolds, relative_roughness));
  }
  const double laminar = 64 / kLaminarReynolds;
  const double turbulent = turbulent_factor(law, kTurbulentReynolds, relative_roughness).value;
  const double slope = (turbulent - laminar) / (kTurbulentReynolds - kLaminarReynolds);
  return {laminar + slope * (reynolds - kLaminarReynolds), slope * reynolds};
}

}  // namespace pipewave
