#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pipewave::solver {

struct SparseEntry {
  std::size_t row;
  std::size_t column;
  double value;
};

/// Solves a general sparse system, whose repeated entries add up. Replaces `values` by the
/// solution, unless the system is singular.
[[nodiscard]] bool solve_sparse(const std::vector<SparseEntry>& entries, std::span<double> values);

}  // namespace pipewave::solver
