#include "study/fit_account.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/text.h"
#include "io/units/unit_system.h"
#include "models/results/table_builder.h"

namespace pipewave::study {
namespace {

using Matrix = std::vector<std::vector<double>>;

constexpr double kOnBound = 1e-3;
constexpr double kEntangled = 0.98;
/// A standard error of this share of the bounds says no more than they do.
constexpr double kUndetermined = 0.25;
/// Of the spread of the readings.
constexpr double kPoorFit = 0.3;

/// That of a residual, raised where neighbours are alike, since each then tells less.
double effective_variance(const std::vector<double>& misses, std::size_t unknowns) {
  if (misses.size() <= unknowns) return std::nan("");
  const double squares = std::inner_product(misses.begin(), misses.end(), misses.begin(), 0.0);
  if (squares == 0) return 0;
  const auto spare = static_cast<double>(misses.size() - unknowns);
  const double likeness = std::max(
      0.0, std::inner_product(misses.begin() + 1, misses.end(), misses.begin(), 0.0) / squares);
  return squares / spare * std::min((1 + likeness) / (1 - likeness), spare);
}

std::string name_of(const FitProblem& problem, std::size_t unknown) {
  return io::printable(problem.unknowns()[unknown].parameter.path);
}

std::string worded(const io::Parameter& parameter, double value, double error = std::nan("")) {
  const io::ShownUnit unit = io::handy_unit(parameter.measure->si, parameter.path);
  const std::string spread = std::isnan(error) ? "" : fmt::format(" ± {:.2g}", error / unit.size);
  return fmt::format("{:.5g}{}{}{}", unit.figure(value), spread, unit.name.empty() ? "" : " ",
                     unit.name);
}

void doubt_values(const FitProblem& problem, const Matrix& covariance, double variance, Fit& fit) {
  double steepest = 1;
  for (std::size_t i = 0; i < covariance.size(); ++i)
    steepest = std::min(steepest, covariance[i][i]);
  for (std::size_t i = 0; i < covariance.size(); ++i) {
    bool entangled = false;
    for (std::size_t k = 0; k < covariance.size(); ++k) {
      const double correlation = covariance[i][k] / std::sqrt(covariance[i][i] * covariance[k][k]);
      if (k == i || std::abs(correlation) < kEntangled) continue;
      entangled = true;
      if (k > i)
        fit.warnings.push_back(
            fmt::format("the readings cannot tell {} from {}: their correlation is {:.3f}; fix "
                        "one, or measure at another place",
                        name_of(problem, i), name_of(problem, k), correlation));
    }
    const double share = fit.shares[i];
    const bool unfelt = covariance[i][i] > 1e12 * steepest;
    if (!entangled && (unfelt || std::sqrt(variance * covariance[i][i]) > kUndetermined)) {
      fit.warnings.push_back(
          fmt::format("the readings do not determine {}, so its fitted value means little",
                      name_of(problem, i)));
    } else if (std::min(share, 1 - share) < kOnBound) {
      fit.warnings.push_back(fmt::format(
          "{} ends on its {} bound, {}; widen it, or look for what the model lacks",
          name_of(problem, i), share < 0.5 ? "lower" : "upper",
          worded(problem.unknowns()[i].parameter, problem.value(i, std::round(share)))));
    }
  }
}

/// Another minimum that is as good within the noise, and far from the first by its standard errors.
void doubt_rivals(const FitProblem& problem, std::span<const solver::Minimum> minima,
                  const Matrix& covariance, double variance, Fit& fit) {
  for (const solver::Minimum& rival : minima.subspan(1)) {
    if (rival.squares - minima[0].squares > 4 * variance) return;
    for (std::size_t i = 0; i < covariance.size(); ++i) {
      if (!(std::abs(rival.values[i] - minima[0].values[i]) >
            0.02 + 5 * std::sqrt(variance * covariance[i][i])))
        continue;
      fit.warnings.push_back(
          fmt::format("another fit is as good, with {} at {}", name_of(problem, i),
                      worded(problem.unknowns()[i].parameter, problem.value(i, rival.values[i]))));
      return;
    }
  }
}

}  // namespace

Fit account_of(const FitProblem& problem, const solver::Minimum& best,
               std::span<const solver::Minimum> minima, const solver::Residuals& residuals) {
  Fit fit{best.values, {}, {"calibrated"}};
  const auto& unknowns = problem.unknowns();
  const Matrix covariance = solver::unit_covariance(residuals, fit.shares);
  const double variance = effective_variance(residuals(fit.shares), unknowns.size());
  const auto value = [&](std::size_t i) { return problem.value(i, fit.shares[i]); };
  const auto error = [&](std::size_t i) {
    constexpr double kNudge = 1e-6;
    const double by_grid = best.values[i] - minima[0].values[i];
    return std::sqrt(variance * covariance[i][i] + by_grid * by_grid) *
           (problem.value(i, fit.shares[i] + kNudge) - value(i)) / kNudge;
  };
  const auto text = [&](std::size_t i) {
    return worded(unknowns[i].parameter, value(i), error(i));
  };
  const TableBuilder columns(fit.table, unknowns.size());
  columns.add("id", "", "path of the value", [&](auto i) { return unknowns[i].parameter.path; });
  columns.add("value", "1", "fitted value, in the row's unit", value);
  columns.add("error", "1", "its standard error, in the row's unit", error);
  columns.add("unit", "", "unit of the value",
              [&](auto i) { return unknowns[i].parameter.units(); });
  columns.add("text", "", "the same in words", text);
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    fit.lines.push_back(fmt::format("{} = {}", name_of(problem, i), text(i)));
  if (!best.converged) fit.warnings.emplace_back("the fit had not converged when it was stopped");
  if (std::isnan(variance))
    fit.warnings.emplace_back(
        "there are only as many readings as fitted values, so the fit has no standard errors");
  if (const double missed = std::sqrt(best.squares / static_cast<double>(problem.readings()));
      missed > kPoorFit)
    fit.warnings.push_back(
        fmt::format("the fit is poor: it misses the readings by {:.0f} % of their spread, so do "
                    "not trust its values; check the bounds, the events and the clock",
                    100 * missed));
  doubt_values(problem, covariance, variance, fit);
  doubt_rivals(problem, minima, covariance, variance, fit);
  return fit;
}

}  // namespace pipewave::study
