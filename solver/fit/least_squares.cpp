#include "solver/fit/least_squares.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <unsupported/Eigen/LevenbergMarquardt>

namespace pipewave::solver {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Wide enough to step over the ripple that a grid leaves in a result.
constexpr double kDifference = 2e-3;
constexpr Eigen::Index kMostEvaluations = 60;

VectorXd as_vector(const std::vector<double>& values) {
  return Eigen::Map<const VectorXd>(values.data(), std::ssize(values));
}

MatrixXd jacobian(const Residuals& residuals, const std::vector<double>& values) {
  MatrixXd slopes;
  for (Eigen::Index i = 0; i < std::ssize(values); ++i) {
    std::vector<double> below = values;
    std::vector<double> above = values;
    below[i] = std::max(0.0, values[i] - kDifference);
    above[i] = std::min(1.0, values[i] + kDifference);
    const VectorXd change = as_vector(residuals(above)) - as_vector(residuals(below));
    if (i == 0) slopes.resize(change.size(), std::ssize(values));
    slopes.col(i) = change / (above[i] - below[i]);
  }
  return slopes;
}

/// Each value is (1 + sin z)/2 of an angle that has no bounds.
struct ByAngles : Eigen::DenseFunctor<double> {
  ByAngles(const Residuals& function, int unknowns, int rows)
      : DenseFunctor(unknowns, rows), residuals(function) {}

  static std::vector<double> values_at(const VectorXd& angles) {
    const VectorXd shares = (1 + angles.array().sin()) / 2;
    return {shares.begin(), shares.end()};
  }
  int operator()(const VectorXd& angles, VectorXd& found) const {
    found = as_vector(residuals(values_at(angles)));
    return 0;
  }
  int df(const VectorXd& angles, MatrixXd& slopes) const {
    slopes =
        jacobian(residuals, values_at(angles)) * (angles.array().cos() / 2).matrix().asDiagonal();
    return 0;
  }

  const Residuals& residuals;
};

}  // namespace

Minimum descend(const Residuals& residuals, const std::vector<double>& start) {
  ByAngles problem(residuals, static_cast<int>(start.size()),
                   static_cast<int>(residuals(start).size()));
  // On a bound the angle has no slope, so it starts just inside.
  VectorXd angles = (2 * as_vector(start).array() - 1).max(-0.99).min(0.99).asin();
  Eigen::LevenbergMarquardt<ByAngles> method(problem);
  method.setMaxfev(kMostEvaluations);
  method.setFtol(1e-7);
  method.setXtol(1e-7);
  method.setFactor(0.2);
  const auto status = method.minimize(angles);
  const std::vector<double> values = ByAngles::values_at(angles);
  return {values, as_vector(residuals(values)).squaredNorm(),
          status != Eigen::LevenbergMarquardtSpace::TooManyFunctionEvaluation};
}

std::vector<std::vector<double>> unit_covariance(const Residuals& residuals,
                                                 const std::vector<double>& values) {
  const MatrixXd slopes = jacobian(residuals, values);
  MatrixXd normal = slopes.transpose() * slopes;
  normal.diagonal().array() += 1e-14 * normal.trace() + 1e-100;
  const MatrixXd inverse = normal.llt().solve(MatrixXd::Identity(normal.rows(), normal.cols()));
  std::vector<std::vector<double>> rows;
  for (const auto& row : inverse.colwise()) rows.emplace_back(row.begin(), row.end());
  return rows;
}

}  // namespace pipewave::solver
