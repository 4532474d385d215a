#pragma once

#include <vector>

#include "solver/core/journal.h"
#include "solver/core/plant.h"

namespace pipewave::solver {

/// Notices a rigid column that reports a greater surge than any wave could carry.
class Overreach {
 public:
  explicit Overreach(const Plant& plant);

  /// Looks at the plant's present state.
  void watch(double time);
  void write(Journal& journal) const;

 private:
  struct Column {
    const Branch* pipe;
    double least_flow;
    double most_flow;
  };

  const Plant& plant_;
  std::vector<Column> columns_;
  std::vector<double> first_heads_;
  double surge_ = 0;  // m
  double time_ = 0;
  std::size_t node_ = 0;
};

}  // namespace pipewave::solver
