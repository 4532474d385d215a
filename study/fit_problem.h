// A case and its readings as a problem of least squares.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "study/trial.h"

namespace pipewave::study {

/// Each unknown is a share of the way between its bounds. The time offset, if any, comes last.
class FitProblem {
 public:
  using Shares = std::vector<double>;

  /// Throws InputError.
  FitProblem(const io::Document& document, const io::CalibrationPlan& plan);

  [[nodiscard]] const std::vector<io::CalibrationPlan::Unknown>& unknowns() const {
    return unknowns_;
  }
  /// How many of them are values of the case.
  [[nodiscard]] std::size_t in_case() const { return in_case_; }
  [[nodiscard]] double value(std::size_t unknown, double share) const;
  [[nodiscard]] const std::optional<SharedGrid>& grid() const { return grid_; }
  void halve_step() {
    if (grid_) grid_->step /= 2;
  }
  /// The case with these values, as the trials run it.
  [[nodiscard]] io::Document document_at(const Shares& shares) const {
    return with_values(document_, shares);
  }
  [[nodiscard]] double offset_at(const Shares& shares) const;

  /// Runs the case. Throws InputError, SolveError or Interrupted.
  [[nodiscard]] std::vector<Curve> traces_at(const Shares& shares,
                                             const solver::RunControl& control) const;
  /// Run less reading, in units of the readings' spread. Without traces they are all very large.
  [[nodiscard]] std::vector<double> residuals(std::span<const Curve> traces, double offset,
                                              std::size_t stride = 1) const;
  [[nodiscard]] std::size_t readings() const { return readings_.size(); }

 private:
  struct Reading {
    std::size_t trace = 0;
    double time = 0;
    double value = 0;
    double weight = 1;
  };

  [[nodiscard]] io::Document with_values(io::Document document, const Shares& shares) const;
  void gather_readings(const Model& model, double end);

  io::Document document_;
  io::Document unmeasured_;  // so that a trial need not read the logs again
  std::vector<io::CalibrationPlan::Unknown> unknowns_;
  std::size_t in_case_;
  std::vector<Measurement> gauges_;  // each with one reading
  std::vector<Reading> readings_;
  std::optional<SharedGrid> grid_;
};

}  // namespace pipewave::study
