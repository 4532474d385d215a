#include "solver/newton/sparse_lu.h"

#include <klu.h>
#include <Eigen/SparseCore>
#include <new>

namespace pipewave::solver {

bool solve_sparse(const std::vector<SparseEntry>& entries, std::span<double> values) {
  const auto size = static_cast<int>(values.size());
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [row, column, value] : entries)
    triplets.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(triplets.begin(), triplets.end());

  klu_common common;
  klu_defaults(&common);
  klu_symbolic* order = klu_analyze(size, matrix.outerIndexPtr(), matrix.innerIndexPtr(), &common);
  klu_numeric* factors = order == nullptr
                             ? nullptr
                             : klu_factor(matrix.outerIndexPtr(), matrix.innerIndexPtr(),
                                          matrix.valuePtr(), order, &common);
  const bool starved = common.status == KLU_OUT_OF_MEMORY;
  const bool solved =
      factors != nullptr && klu_solve(order, factors, size, 1, values.data(), &common) != 0;
  klu_free_numeric(&factors, &common);
  klu_free_symbolic(&order, &common);
  if (starved) throw std::bad_alloc();
  return solved;
}

}  // namespace pipewave::solver
