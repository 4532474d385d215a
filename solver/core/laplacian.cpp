#include "solver/core/laplacian.h"

#include <Eigen/LU>
#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

/// Up to this size, sparse bookkeeping costs more than the zeros that it skips.
constexpr std::size_t kLargestDense = 12;

}  // namespace

/// The matrix is stored already reordered, so that each factorisation starts at once.
struct Laplacian::Sparse {
  using Matrix = Eigen::SparseMatrix<double>;

  Sparse(std::size_t size, const std::vector<Edge>& edges) : place(size), work(size) {
    for (std::size_t i = 0; i < size; ++i) place[i] = static_cast<int>(i);
    build(edges);
    Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
    Eigen::AMDOrdering<int>()(matrix.selfadjointView<Eigen::Upper>(), order);
    for (int i = 0; i < order.size(); ++i) place[order.indices()[i]] = i;
    build(edges);
    for (const int i : place) diagonal.push_back(&matrix.coeffRef(i, i));
    for (const auto& [first, second] : edges) {
      const auto [row, column] = std::minmax(place[first], place[second]);
      off_diagonal.push_back(&matrix.coeffRef(row, column));
    }
    factors.analyzePattern(matrix);
  }

  void build(const std::vector<Edge>& edges) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(place.size() + edges.size());
    for (const int i : place) entries.emplace_back(i, i, 1);
    for (const auto& [first, second] : edges) {
      const auto [row, column] = std::minmax(place[first], place[second]);
      entries.emplace_back(row, column, 1);
    }
    matrix.resize(work.size(), work.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
  }

  std::vector<int> place;
  Eigen::VectorXd work;
  Matrix matrix;
  std::vector<double*> diagonal;
  std::vector<double*> off_diagonal;
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> factors;
};

Laplacian::Laplacian() = default;
Laplacian::Laplacian(Laplacian&&) noexcept = default;
Laplacian& Laplacian::operator=(Laplacian&&) noexcept = default;
Laplacian::~Laplacian() = default;

Laplacian::Laplacian(std::size_t size, std::vector<Edge> edges)
    : ground(size), weight(edges.size()), edges_(std::move(edges)) {
  if (size > kLargestDense) {
    sparse_ = std::make_unique<Sparse>(size, edges_);
  } else {
    dense_.resize(size * size);
  }
}

bool Laplacian::factor() {
  if (!sparse_) return factor_dense();
  sparse_->matrix.coeffs().setZero();
  for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
    *sparse_->off_diagonal[edge] -= weight[edge];
    ground[edges_[edge].first] += weight[edge];
    ground[edges_[edge].second] += weight[edge];
  }
  // The excess keeps a pivot alive where a group's only tie to the rest is lost in rounding.
  for (std::size_t i = 0; i < ground.size(); ++i) *sparse_->diagonal[i] = ground[i] * (1 + 4e-16);
  sparse_->factors.factorize(sparse_->matrix);
  return sparse_->factors.info() == Eigen::Success;
}

// Each node in turn is replaced by ties between its neighbours. Nothing is subtracted, so a nearly
// shut valve beside a loss-free link loses no digits. The diagonal keeps the reciprocal pivots.
bool Laplacian::factor_dense() {
  const std::size_t size = ground.size();
  std::ranges::fill(dense_, 0.0);
  for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
    const auto [row, column] = std::minmax(edges_[edge].first, edges_[edge].second);
    dense_[row * size + column] += weight[edge];
  }
  for (std::size_t i = 0; i < size; ++i) {
    double* row = &dense_[i * size];
    double pivot = ground[i];
    for (std::size_t j = i + 1; j < size; ++j) pivot += row[j];
    if (pivot == 0) return false;
    row[i] = 1 / pivot;
    for (std::size_t j = i + 1; j < size; ++j) {
      const double share = row[j] * row[i];
      if (share == 0) continue;
      ground[j] += share * ground[i];
      for (std::size_t k = j + 1; k < size; ++k) dense_[j * size + k] += share * row[k];
    }
  }
  return true;
}

void Laplacian::solve(std::span<double> values) {
  const std::size_t size = ground.size();
  if (sparse_) {
    for (std::size_t i = 0; i < size; ++i) sparse_->work[sparse_->place[i]] = values[i];
    sparse_->work = sparse_->factors.solve(sparse_->work);
    for (std::size_t i = 0; i < size; ++i) values[i] = sparse_->work[sparse_->place[i]];
    return;
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double scaled = values[i] * dense_[i * size + i];
    for (std::size_t j = i + 1; j < size; ++j) values[j] += dense_[i * size + j] * scaled;
  }
  for (std::size_t i = size; i-- > 0;) {
    double sum = values[i];
    for (std::size_t j = i + 1; j < size; ++j) sum += dense_[i * size + j] * values[j];
    values[i] = sum * dense_[i * size + i];
  }
}

void solve_general(std::span<double> matrix, std::span<double> values) {
  if (values.size() == 1) {
    values[0] /= matrix[0];
    return;
  }
  const auto size = static_cast<Eigen::Index>(values.size());
  const Eigen::MatrixXd rows = Eigen::Map<Eigen::MatrixXd>(matrix.data(), size, size).transpose();
  Eigen::Map<Eigen::VectorXd> solution(values.data(), size);
  solution = rows.partialPivLu().solve(solution).eval();
}

}  // namespace pipewave::solver
