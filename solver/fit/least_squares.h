// Least squares over values that each lie between 0 and 1.
#pragma once

#include <functional>
#include <vector>

namespace pipewave::solver {

using Residuals = std::function<std::vector<double>(const std::vector<double>&)>;

struct Minimum {
  std::vector<double> values;
  double squares = 0;
  bool converged = true;
};

/// The nearest minimum, by Levenberg and Marquardt's method.
[[nodiscard]] Minimum descend(const Residuals& residuals, const std::vector<double>& start);

/// The inverse of JᵀJ, by rows. Times the variance of a residual, it is the values' covariance. A
/// direction that the residuals do not feel has a huge one.
[[nodiscard]] std::vector<std::vector<double>> unit_covariance(const Residuals& residuals,
                                                               const std::vector<double>& values);

}  // namespace pipewave::solver
