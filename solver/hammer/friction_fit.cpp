#include "solver/hammer/friction_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pipewave::solver {
namespace {

// The range of velocities that is fitted, in m/s. Outside it the friction factor is held.
constexpr double kSlowest = 2e-3;
constexpr double kFastest = 12;

/// The coefficients, lowest power first, of the polynomial through the points.
template <std::size_t N>
std::array<double, N> interpolate(const std::array<double, N>& x, std::array<double, N> y) {
  for (std::size_t order = 1; order < N; ++order) {
    for (std::size_t i = N - 1; i >= order; --i) y[i] = (y[i] - y[i - 1]) / (x[i] - x[i - order]);
  }
  for (std::size_t order = N - 1; order-- > 0;) {
    for (std::size_t i = order; i + 1 < N; ++i) y[i] -= x[order] * y[i + 1];
  }
  return y;
}

template <std::size_t N>
double evaluate(const std::array<double, N>& coefficients, double x) {
  double sum = 0;
  for (std::size_t i = N; i-- > 0;) sum = sum * x + coefficients[i];
  return sum;
}

}  // namespace

double FrictionFit::quick_log2(double value) {
  int exponent = 0;
  const double t = 2 * std::frexp(value, &exponent) - 1;
  return exponent - 1 + t * evaluate(kLogTerms, t);
}

double FrictionFit::loss(double swing) const {
  const double size = std::abs(swing);
  if (size <= laminar_end) return swing * (laminar + local * size);
  if (size < turbulent_start) return swing * size * evaluate(cubic, size);
  return swing * size *
         evaluate(polynomial, std::clamp(log_scale * quick_log2(size) + log_shift, -1.0, 1.0));
}

FrictionFit fit_friction(const Pipe& pipe, double initial_flow, double impedance, double share) {
  const auto resistance = [&](double size) {
    return share * pipe.head_loss(size / impedance).value / (size * size);
  };
  FrictionFit fit;
  const double initial = std::abs(initial_flow) * impedance;
  double lowest = kSlowest * pipe.area() * impedance;
  if (pipe.viscous()) {
    const double end = fit.laminar_end = kLaminarReynolds / pipe.reynolds(1) * impedance;
    lowest = fit.turbulent_start = end * kTurbulentReynolds / kLaminarReynolds;
    fit.laminar = end * (resistance(end / 2) - resistance(end));
    fit.local = resistance(end) - fit.laminar / end;
    std::array<double, 4> sizes{};
    std::array<double, 4> values{};
    for (int i = 0; i < 4; ++i) {
      sizes[i] = std::lerp(end, lowest, i / 3.0);
      values[i] = resistance(sizes[i]);
    }
    fit.cubic = interpolate(sizes, values);
  }
  const double highest = std::max({kFastest * pipe.area() * impedance, 3 * initial, 2 * lowest});
  fit.log_scale = 2 / std::log2(highest / lowest);
  fit.log_shift = -1 - fit.log_scale * std::log2(lowest);
  const auto size_at = [&](double u) { return std::exp2((u - fit.log_shift) / fit.log_scale); };
  // Chebyshev's extreme points include both ends, so the pieces join.
  const auto node = [](double i) {
    return -std::cos(std::numbers::pi * i / (FrictionFit::kTerms - 1));
  };
  std::array<double, FrictionFit::kTerms> nodes{};
  std::array<double, FrictionFit::kTerms> values{};
  for (int i = 0; i < FrictionFit::kTerms; ++i) {
    nodes[i] = node(i);
    values[i] = resistance(size_at(nodes[i]));
  }
  fit.polynomial = interpolate(nodes, values);
  if (initial > lowest) {
    const double correction = resistance(initial) * initial * initial / fit.loss(initial);
    for (double& coefficient : fit.polynomial) coefficient *= correction;
  }
  for (int i = 0; i + 1 < FrictionFit::kTerms; ++i) {
    const double u = node(i + 0.5);
    fit.error =
        std::max(fit.error, std::abs(evaluate(fit.polynomial, u) / resistance(size_at(u)) - 1));
  }
  return fit;
}

}  // namespace pipewave::solver
