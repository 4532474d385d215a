#include "tests/support/textbook_friction.h"

#include <cmath>
#include <numbers>

#include "models/pipe/pipe.h"

namespace pipewave::testing::textbook {
namespace {

using std::numbers::pi;

constexpr double kLaminarEnd = 2000;

double reynolds_of(const Medium& medium, const Pipe& pipe, double flow) {
  return std::abs(flow) / pipe.area() * pipe.data().diameter / medium.fluid.kinematic_viscosity;
}

bool has_roughness(const Pipe& pipe) {
  return pipe.data().friction.kind == Friction::Kind::roughness;
}

/// size·exp(−rate·τ)
struct Exponential {
  double size;
  double rate;
};

/// Zielke's W = Σ exp(−j²·τ) over the zeros j of J₂, which McMahon's series gives. Zeros within 5 %
/// of one another count as their middle one.
std::vector<Exponential> laminar_weight(double quickest_rate) {
  std::vector<Exponential> weight;
  for (double first = 1; weight.empty() || weight.back().rate < quickest_rate;) {
    const double count = std::ceil(first / 20);
    const double beta = (first + (count - 1) / 2 + 0.75) * pi;
    const double x = 1 / (8 * beta);
    const double zero = beta - 15 * x - 1620 * std::pow(x, 3) - 298080 * std::pow(x, 5);
    weight.push_back({count, zero * zero});
    first += count;
  }
  return weight;
}

/// Vardy and Brown's W = A·exp(−B·τ)/√τ = (2A/√π)·∫ exp(−(B + s²)·τ) ds over s > 0. With
/// s = √B·sinh t, the trapezoidal rule at this spacing errs by under a millionth.
std::vector<Exponential> turbulent_weight(double a, double b, double quickest_rate) {
  constexpr double kSpacing = 0.3;
  const double scale = 2 * a * std::sqrt(b / pi) * kSpacing;
  std::vector<Exponential> weight{{scale / 2, b}};
  while (weight.back().rate < quickest_rate) {
    const double cosh = std::cosh(kSpacing * static_cast<double>(weight.size()));
    weight.push_back({scale * cosh, b * cosh * cosh});
  }
  return weight;
}

std::vector<Exponential> weight_of(const Medium& medium, const Pipe& pipe, double flow,
                                   double quickest_rate) {
  const double reynolds = reynolds_of(medium, pipe, flow);
  if (reynolds <= kLaminarEnd) return laminar_weight(quickest_rate);
  const PipeData& data = pipe.data();
  const double roughness = has_roughness(pipe) ? data.friction.value / data.diameter : 0;
  const double velocity_head = std::pow(flow / pipe.area(), 2) / (2 * medium.gravity);
  const double factor = (std::abs(pipe.head_loss(flow).value) / velocity_head - data.loss) *
                        data.diameter / data.length;
  if (roughness * reynolds * std::sqrt(factor / 8) > 70) {
    return turbulent_weight(0.0103 * std::sqrt(reynolds) * std::pow(roughness, 0.39),
                            0.352 * reynolds * std::pow(roughness, 0.41), quickest_rate);
  }
  const double kappa = std::log10(15.29 / std::pow(reynolds, 0.0567));
  return turbulent_weight(0.5 / std::sqrt(pi), std::pow(reynolds, kappa) / 12.86, quickest_rate);
}

}  // namespace

std::function<double(double)> friction_law(const System& model, const Pipe& pipe,
                                           double initial_flow) {
  const bool near_rest = std::abs(initial_flow) / pipe.area() < 0.01;
  // A laminar pipe has no one factor to keep, so it follows its whole law.
  const bool laminar = !near_rest && has_roughness(pipe) &&
                       reynolds_of(model.medium, pipe, initial_flow) <= kLaminarEnd;
  if (model.analysis.friction != Analysis::Friction::steady || laminar) {
    return [&pipe](double flow) { return pipe.head_loss(flow).value; };
  }
  const double sample = near_rest ? 1.0 * pipe.area() : std::abs(initial_flow);
  const double resistance = pipe.head_loss(sample).value / (sample * sample);
  // The factor at 1 m/s is not that of the steady state, and a run with no event must stay still.
  const double offset =
      pipe.head_loss(initial_flow).value - resistance * initial_flow * std::abs(initial_flow);
  return [=](double flow) { return resistance * flow * std::abs(flow) + offset; };
}

// The gradient is 16ν/gD² · ∫ ∂V/∂t · W dt, with the acceleration constant over each step.
std::vector<FadingTerm> unsteady_terms(const Medium& medium, const Pipe& pipe, double initial_flow,
                                       double step) {
  const double per_time = medium.fluid.kinematic_viscosity / std::pow(pipe.data().diameter, 2);
  const double tau = 4 * per_time * step;
  const double scale = 16 * per_time * pipe.data().length / (medium.gravity * pipe.area());
  std::vector<FadingTerm> terms;
  FadingTerm forgotten;  // all those of which a step leaves only rounding error
  for (const auto& [size, rate] : weight_of(medium, pipe, initial_flow, 1e14 / tau)) {
    const FadingTerm term{std::exp(-rate * tau),
                          scale * size * -std::expm1(-rate * tau) / (rate * tau)};
    if (term.keep > 1e-16) {
      terms.push_back(term);
    } else {
      forgotten.gain += term.gain;
    }
  }
  terms.push_back(forgotten);
  return terms;
}

double brunone_coefficient(const Medium& medium, const Pipe& pipe, double initial_flow) {
  const double reynolds = reynolds_of(medium, pipe, initial_flow);
  if (reynolds <= kLaminarEnd) return std::sqrt(0.00476) / 2;
  return std::sqrt(7.41 / std::pow(reynolds, std::log10(14.3 / std::pow(reynolds, 0.05)))) / 2;
}

}  // namespace pipewave::testing::textbook
