#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "models/network/operation.h"

namespace pipewave::solver {

/// The controls, sorted so that a step looks only at those whose time it reaches.
class Timetable {
 public:
  explicit Timetable(const Operation& operation);

  /// In the case's order: those that are timed for now, and all that wait for a condition.
  [[nodiscard]] std::vector<const Control*> candidates(double time) const;
  [[nodiscard]] const std::vector<const Control*>& conditional() const { return conditional_; }
  /// The time to the next timed control that `matters`, but at most `most`.
  [[nodiscard]] double time_to_next(double time, double most,
                                    const std::function<bool(const Control&)>& matters) const;

 private:
  [[nodiscard]] double clock_at(double time) const;

  double start_clock_;
  std::vector<const Control*> once_;   // by time
  std::vector<const Control*> daily_;  // by clock time
  std::vector<const Control*> conditional_;
};

}  // namespace pipewave::solver
