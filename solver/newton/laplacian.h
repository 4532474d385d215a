#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace pipewave::solver {

/// Solves ground[i]·x[i] + Σ weight[e]·(x[i] − x[j]) = b[i] on a graph whose edges never change.
class Laplacian {
 public:
  using Edge = std::pair<std::size_t, std::size_t>;

  Laplacian();
  Laplacian(std::size_t size, std::vector<Edge> edges);
  Laplacian(Laplacian&&) noexcept;
  Laplacian& operator=(Laplacian&&) noexcept;
  ~Laplacian();

  /// Factors the present `ground` and `weight`, and may overwrite them. False if it is singular.
  bool factor();
  /// Replaces b by x.
  void solve(std::span<double> values);

  std::vector<double> ground;
  std::vector<double> weight;

 private:
  struct Sparse;

  bool factor_dense();

  std::vector<Edge> edges_;
  std::vector<double> dense_;
  std::unique_ptr<Sparse> sparse_;
};

/// Solves a small general system, given by rows. Replaces `values` by the solution.
void solve_general(std::span<double> matrix, std::span<double> values);

}  // namespace pipewave::solver
