#include "solver/hammer/friction/damping.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace pipewave::solver {
namespace {

/// m·exp(−n·τ)
struct Exponential {
  double m;
  double n;
};

/// Zielke's weight Σ exp(−j²·τ), over the zeros j of J₂, fitted by least squares in the relative
/// error. It is within 0.44 % for τ from 2e-10 to 0.15, and keeps the integral of 1/12.
constexpr std::array<Exponential, 16> kLaminar{{{1.02995, 26.5847},
                                                {1.53494, 82.8577},
                                                {3.15617, 263.361},
                                                {6.45511, 948.281},
                                                {13.0232, 3628.7},
                                                {26.182, 14270.3},
                                                {52.5938, 56846.9},
                                                {105.63, 227876},
                                                {212.135, 916278},
                                                {426.02, 3.68989e+06},
                                                {855.554, 1.48705e+07},
                                                {1718.16, 5.99511e+07},
                                                {3450.62, 2.41744e+08},
                                                {6935.82, 9.75194e+08},
                                                {14180.6, 3.95932e+09},
                                                {69679.4, 2.02369e+10}}};

/// The spacing of the turbulent weight's terms, which err by 2.8·exp(−π²/(2·spacing)): 0.4 %.
constexpr double kSpacing = 0.75;
/// A term that keeps less than this share counts as gone within a step.
constexpr double kGone = 0.05;

double relative_roughness(const Pipe& pipe) {
  return pipe.viscous() ? pipe.data().friction.value / pipe.data().diameter : 0;
}

bool is_fully_rough(const Pipe& pipe, double flow) {
  return relative_roughness(pipe) * pipe.reynolds(flow) *
             std::sqrt(pipe.friction_factor(flow) / 8) >
         70;
}

/// W = A·exp(−B·τ)/√τ is the integral of 2A·√(B/π)·cosh t·exp(−B·τ·cosh² t) over t > 0. The
/// midpoint rule makes it a sum, which runs on until its terms are far quicker than `step`.
std::vector<Exponential> turbulent_weight(const Pipe& pipe, double flow, double step) {
  const double reynolds = pipe.reynolds(flow);
  const double roughness = relative_roughness(pipe);
  const bool fully_rough = is_fully_rough(pipe, flow);
  const double a = fully_rough ? 0.0103 * std::sqrt(reynolds) * std::pow(roughness, 0.39)
                               : std::numbers::inv_sqrtpi / 2;
  const double b = fully_rough
                       ? 0.352 * reynolds * std::pow(roughness, 0.41)
                       : std::pow(reynolds, std::log10(15.29 / std::pow(reynolds, 0.0567))) / 12.86;
  std::vector<Exponential> weight;
  while (weight.empty() || weight.back().n * step < 1e8) {
    const double stretch = std::cosh((static_cast<double>(weight.size()) + 0.5) * kSpacing);
    weight.push_back(
        {2 * a * std::sqrt(b / std::numbers::pi) * kSpacing * stretch, b * stretch * stretch});
  }
  return weight;
}

}  // namespace

std::vector<Fading> convolution_terms(const Pipe& pipe, double flow, double step) {
  const std::vector<Exponential> weight =
      pipe.reynolds(flow) <= kLaminarReynolds
          ? std::vector<Exponential>(kLaminar.begin(), kLaminar.end())
          : turbulent_weight(pipe, flow, step);
  std::vector<Fading> terms;
  for (const Exponential& term : weight) {
    // This gain is exact for a constant acceleration over the step.
    const Fading next{std::exp(-term.n * step),
                      -term.m * std::expm1(-term.n * step) / (term.n * step)};
    if (terms.empty() || terms.back().keep > kGone) {
      terms.push_back(next);
      continue;
    }
    // Terms that are gone within a step become one, with the same first value and the same sum.
    Fading& last = terms.back();
    const double sum = last.gain / (1 - last.keep) + next.gain / (1 - next.keep);
    last.gain += next.gain;
    last.keep = std::max(0.0, 1 - last.gain / sum);
  }
  return terms;
}

Weight weight_of(const Pipe& pipe, double flow) {
  if (pipe.reynolds(flow) <= kLaminarReynolds) return Weight::laminar;
  const double roughness = relative_roughness(pipe);
  const bool covered = is_fully_rough(pipe, flow) ? roughness >= 1e-6 && roughness <= 1e-2
                                                  : pipe.reynolds(flow) <= 1e8;
  return covered ? Weight::turbulent : Weight::extrapolated;
}

double brunone_coefficient(double reynolds) {
  const double decay = reynolds <= kLaminarReynolds
                           ? 0.00476
                           : 7.41 / std::pow(reynolds, std::log10(14.3 / std::pow(reynolds, 0.05)));
  return std::sqrt(decay) / 2;
}

}  // namespace pipewave::solver
