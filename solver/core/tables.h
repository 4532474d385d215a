// The result tables that every analysis has.
#pragma once

#include <span>
#include <vector>

#include "models/results.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// A later peak must pass an earlier one by this many metres to take its time, so that rounding
/// error does not choose among equal peaks.
inline constexpr double kNewRecord = 1e-9;

/// The range of one node's head.
struct Extreme {
  double initial = 0;
  double highest = 0;
  double lowest = 0;
  double time_of_highest = 0;
  double time_of_lowest = 0;

  void include(double time, double head);
};

[[nodiscard]] std::vector<Extreme> initial_extremes(const Plant& plant);
[[nodiscard]] Table extremes_table(const Model& model, std::span<const Extreme> extremes);
/// The pipes in their present state, which is meant to be that at t = 0.
[[nodiscard]] Table pipes_table(const Plant& plant);
/// Likewise, a table for each kind of link that has facts to tell.
[[nodiscard]] std::vector<Table> device_tables(const Plant& plant);

}  // namespace pipewave::solver
