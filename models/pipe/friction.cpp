#include "models/pipe/friction.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/fluid/fluid.h"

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

// The bounds of the smooth and the fully rough zone, in Re·k/d.
constexpr double kSmoothEnd = 10;
constexpr double kRoughStart = 500;
constexpr double kBlasiusEnd = 1e5;
constexpr double kFrenkelStart = 2320;

/// λ = scale·(constant + viscous/Re)^power
Tangent power_law(double scale, double constant, double viscous, double power, double reynolds) {
  const double inner = constant + viscous / reynolds;
  const double factor = scale * std::pow(inner, power);
  return {factor, -power * factor * viscous / (reynolds * inner)};
}

/// λ = scale/(lg Re − shift)^power
Tangent logarithmic_law(double scale, double shift, double power, double reynolds) {
  const double inner = std::log10(reynolds) - shift;
  const double factor = scale / std::pow(inner, power);
  return {factor, -power * factor / (inner * std::numbers::ln10)};
}

/// From one law to the next as `place`, which is in proportion to Re, passes 1, within a tenth.
Tangent blend(Tangent below, Tangent above, double place) {
  constexpr double kWidth = 0.2;
  const double t = std::clamp(std::log(place) / kWidth + 0.5, 0.0, 1.0);
  const double share = t * t * (3 - 2 * t);
  return {std::lerp(below.value, above.value, share),
          std::lerp(below.slope, above.slope, share) +
              (above.value - below.value) * 6 * t * (1 - t) / kWidth};
}

Tangent textbook_factor(FrictionLaw law, double reynolds, double relative_roughness,
                        double diameter) {
  const auto by = [&](FrictionLaw other) {
    return textbook_factor(other, reynolds, relative_roughness, diameter);
  };
  switch (law) {
    case FrictionLaw::altshul:
      return power_law(0.11, relative_roughness, 68, 0.25, reynolds);
    case FrictionLaw::altshul_1952:
      return power_law(0.1, 1.46 * relative_roughness, 100, 0.25, reynolds);
    case FrictionLaw::shifrinson:
      return {0.11 * std::pow(relative_roughness, 0.25)};
    case FrictionLaw::nikuradse:
      return {std::pow(1.74 - 2 * std::log10(2 * relative_roughness), -2)};
    case FrictionLaw::blasius:
      return power_law(0.3164, 0, 1, 0.25, reynolds);
    case FrictionLaw::konakov:
      return logarithmic_law(1 / (1.8 * 1.8), 1.52 / 1.8, 2, reynolds);
    case FrictionLaw::filonenko:
      return logarithmic_law(0.55 * 0.55, std::log10(8), 2, reynolds);
    case FrictionLaw::vti:
      return logarithmic_law(1.01, 0, 2.5, reynolds);
    case FrictionLaw::frenkel:
      return power_law(2.7, 0, 1, 0.53, reynolds);
    case FrictionLaw::shevelev: {
      const Tangent slow = power_law(1, 1.5e-6 / diameter, 1, 0.3, reynolds);
      const double fast = 0.021 / std::pow(diameter, 0.3);
      return slow.value > fast ? slow : Tangent{fast};
    }
    case FrictionLaw::vniigaz:
      return {0.055 / std::pow(100 * diameter, 0.4)};
    default:
      break;
  }
  const double zone = reynolds * relative_roughness;
  const Tangent smooth =
      blend(by(FrictionLaw::blasius), by(FrictionLaw::konakov), reynolds / kBlasiusEnd);
  return blend(blend(smooth, by(FrictionLaw::altshul), zone / kSmoothEnd),
               by(FrictionLaw::shifrinson), zone / kRoughStart);
}

Tangent turbulent_factor(FrictionLaw law, double reynolds, double relative_roughness,
                         double diameter) {
  if (law == FrictionLaw::colebrook) return colebrook(reynolds, relative_roughness);
  if (law == FrictionLaw::swamee_jain) return swamee_jain(reynolds, relative_roughness);
  return textbook_factor(law, reynolds, relative_roughness, diameter);
}

}  // namespace

Tangent darcy_factor(FrictionLaw law, double reynolds, double relative_roughness, double diameter) {
  if (reynolds <= kLaminarReynolds) return {64 / reynolds, -64 / reynolds};
  // Frenkel's is a law for the transition itself.
  const double start = law == FrictionLaw::frenkel ? kFrenkelStart : kTurbulentReynolds;
  const Tangent turbulent =
      turbulent_factor(law, std::max(reynolds, start), relative_roughness, diameter);
  if (reynolds >= start) return turbulent;
  if (law == FrictionLaw::swamee_jain) return cubic_transition(reynolds, turbulent);
  const double laminar = 64 / kLaminarReynolds;
  const double slope = (turbulent.value - laminar) / (start - kLaminarReynolds);
  return {laminar + slope * (reynolds - kLaminarReynolds), slope * reynolds};
}

double chezy_coefficient(FrictionLaw law, double manning, double hydraulic_radius) {
  if (law == FrictionLaw::agroskin) {
    return 1 / manning + 4 * std::sqrt(2 * kStandardGravity) * std::log10(hydraulic_radius);
  }
  const double root = std::sqrt(manning);
  const double power = law == FrictionLaw::pavlovsky
                           ? 2.5 * root - 0.13 - 0.75 * std::sqrt(hydraulic_radius) * (root - 0.1)
                           : 1.0 / 6;
  return std::pow(hydraulic_radius, power) / manning;
}

std::string_view broken_range(FrictionLaw law, double reynolds, double relative_roughness,
                              double diameter) {
  if (reynolds <= kLaminarReynolds && !gives_chezy(law)) return {};
  const double zone = reynolds * relative_roughness;
  const bool smooth = zone < kSmoothEnd;
  const auto unless = [](bool holds, std::string_view range) { return holds ? "" : range; };
  switch (law) {
    case FrictionLaw::altshul:
    case FrictionLaw::altshul_1952:
    case FrictionLaw::zones:
      return unless(relative_roughness <= 0.05, "k/d up to 0.05");
    case FrictionLaw::shifrinson:
    case FrictionLaw::nikuradse:
      return unless(zone > kRoughStart, "fully rough flow, with Re*k/d over 500");
    case FrictionLaw::blasius:
      return unless(smooth && reynolds <= kBlasiusEnd,
                    "smooth pipes, with Re*k/d under 10 and Re up to 1e5");
    case FrictionLaw::konakov:
    case FrictionLaw::filonenko:
      return unless(smooth, "smooth pipes, with Re*k/d under 10");
    case FrictionLaw::vti:
      return unless(smooth && reynolds <= 8e5,
                    "smooth pipes, with Re*k/d under 10 and Re up to 8e5");
    case FrictionLaw::frenkel:
      return unless(reynolds <= kTurbulentReynolds, "Re from 2000 to 4000");
    case FrictionLaw::shevelev:
      return unless(diameter >= 0.01 && diameter <= 1.6, "bores from 10 to 1600 mm");
    case FrictionLaw::vniigaz:
      return unless(reynolds >= 1e6, "gas mains in fully rough flow, with Re over 1e6");
    case FrictionLaw::pavlovsky:
    case FrictionLaw::agroskin:
      return unless(
          diameter >= 0.05 && diameter <= 12 && (reynolds == 0 || reynolds > kTurbulentReynolds),
          "turbulent flow in bores from 50 mm to 12 m");
    default:
      return {};
  }
}

// The formula is 1.003 at its stated end of 1.2 m/s, so it runs on to 1 instead of jumping.
Tangent low_velocity_factor(double velocity) {
  const Tangent factor = power_law(0.852, 1, 0.867, 0.3, velocity);
  return factor.value > 1 ? factor : Tangent{1};
}

}  // namespace pipewave
