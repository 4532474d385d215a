#include "solver/hammer/friction/friction_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace pipewave::solver {
namespace {

// The range of velocities that is fitted, in m/s. Outside it the friction factor levels off.
constexpr double kSlowest = 2e-3;
constexpr double kFastest = 12;

constexpr int kDegree = FrictionFit::kDegree;
constexpr int kSamples = 20;
using Polynomial = FrictionFit::Polynomial;
using Samples = Eigen::Matrix<double, kSamples, 1>;

struct Ratio {
  Polynomial numerator;
  Polynomial denominator;
};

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

/// Π(s + pole)·(constant + Σ weight·pole/(s + pole)), by powers of s.
Polynomial expand(const std::array<double, kDegree>& poles, double constant,
                  const double* weights) {
  Polynomial sum{constant};
  Polynomial product{1};
  for (int i = 0; i < kDegree; ++i) {
    for (int power = kDegree; power >= 0; --power) {
      sum[power] =
          poles[i] * (sum[power] + weights[i] * product[power]) + (power > 0 ? sum[power - 1] : 0);
      product[power] = poles[i] * product[power] + (power > 0 ? product[power - 1] : 0);
    }
  }
  return sum;
}

/// Linearised least squares in the relative error, reweighted once (Sanathanan and Koerner).
/// `stiffness` holds the poles near evenly spread ones. Nothing, if a coefficient is not positive.
std::optional<Ratio> fit_ratio(const Samples& sizes, const Samples& values, double stiffness) {
  constexpr int kUnknowns = 2 * kDegree + 1;
  const double scale = values[kSamples - 1];
  const Samples target = values / scale;
  std::array<double, kDegree> poles{};
  Eigen::Matrix<double, kSamples, kDegree> basis;
  for (int i = 0; i < kDegree; ++i) {
    poles[i] = sizes[0] * std::pow(sizes[kSamples - 1] / sizes[0], (i + 0.3) / kDegree);
    basis.col(i) = poles[i] / (sizes.array() + poles[i]);
  }
  Eigen::Matrix<double, kSamples, kUnknowns> terms;
  terms << Samples::Ones(), basis, -(target.asDiagonal() * basis);
  Eigen::Matrix<double, kUnknowns, 1> found = Eigen::Matrix<double, kUnknowns, 1>::Zero();
  for (int pass = 0; pass < 2; ++pass) {
    const Samples inverse = 1 / (1 + basis.lazyProduct(found.tail<kDegree>()).array());
    const Eigen::Matrix<double, kSamples, kUnknowns> rows =
        inverse.cwiseQuotient(target).asDiagonal() * terms;
    Eigen::Matrix<double, kUnknowns, kUnknowns> normal = rows.transpose().lazyProduct(rows);
    normal.diagonal().tail<kDegree>().array() += stiffness;
    found = normal.ldlt().solve(rows.transpose().lazyProduct(inverse));
  }
  Ratio ratio{expand(poles, found[0], &found[1]), expand(poles, 1, &found[kDegree + 1])};
  for (int power = 0; power <= kDegree; ++power) {
    ratio.numerator[power] *= scale;
    const bool positive = ratio.numerator[power] > 0 && ratio.denominator[power] > 0;
    if (!positive) return std::nullopt;
  }
  return ratio;
}

/// The freest fit whose coefficients are positive; at worst, a constant.
Ratio fit_positive_ratio(const Samples& sizes, const Samples& values) {
  for (const double stiffness : {1e-9, 1e-7, 1e-5, 1e-3, 1e-1, 1e3}) {
    if (const std::optional<Ratio> ratio = fit_ratio(sizes, values, stiffness)) return *ratio;
  }
  Ratio constant{};
  constant.denominator.fill(1);
  constant.numerator.fill(values[kSamples / 2]);
  return constant;
}

}  // namespace

double FrictionFit::loss(double swing) const {
  const double size = std::abs(swing);
  if (size <= laminar_end) return swing * (laminar + local * size);
  if (size < turbulent_start) return swing * size * evaluate(cubic, size);
  return swing * size * evaluate(numerator, size) / evaluate(denominator, size);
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
  // Chebyshev's extreme points, in the logarithm.
  const auto size_at = [&](double i) {
    return lowest *
           std::pow(highest / lowest, (1 - std::cos(std::numbers::pi * i / (kSamples - 1))) / 2);
  };
  Samples sizes;
  Samples values;
  for (int i = 0; i < kSamples; ++i) {
    sizes[i] = size_at(i);
    values[i] = resistance(sizes[i]);
  }
  const Ratio ratio = fit_positive_ratio(sizes, values);
  fit.numerator = ratio.numerator;
  fit.denominator = ratio.denominator;
  fit.typical = values[kSamples / 2];
  const auto misfit = [&](double size) {
    return fit.loss(size) / (size * size * resistance(size));
  };
  if (initial > lowest) {
    const double excess = misfit(initial);
    for (double& coefficient : fit.numerator) coefficient /= excess;
  }
  for (int i = 0; i + 1 < kSamples; ++i) {
    fit.error = std::max(fit.error, std::abs(misfit(size_at(i + 0.5)) - 1));
  }
  return fit;
}

}  // namespace pipewave::solver
