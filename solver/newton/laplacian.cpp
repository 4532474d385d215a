#include "solver/newton/laplacian.h"

#include <Eigen/LU>
#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

#include "solver/newton/star_mesh.h"

namespace pipewave::solver {
namespace {

/// Up to this size, sparse bookkeeping costs more than the zeros that it skips.
constexpr std::size_t kLargestDense = 12;

}  // namespace

/// The core that the stars leave is stored already reordered, so that each factorisation starts at
/// once.
struct Laplacian::Sparse {
  using Matrix = Eigen::SparseMatrix<double>;

  Sparse(std::size_t size, const std::vector<Edge>& all_edges)
      : stars(size, all_edges), place(stars.core().size()), work(place.size()) {
    if (place.empty()) return;
    const std::vector<Edge>& edges = stars.core_edges();
    for (std::size_t i = 0; i < place.size(); ++i) place[i] = static_cast<int>(i);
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

  bool factor(std::span<double> ground, std::span<const double> weight) {
    if (!stars.reduce(ground, weight)) return false;
    if (place.empty()) return true;
    const std::vector<std::size_t>& core = stars.core();
    for (std::size_t edge = 0; const auto& [first, second] : stars.core_edges()) {
      const double tie = stars.core_weight(edge);
      *off_diagonal[edge++] = -tie;
      ground[core[first]] += tie;
      ground[core[second]] += tie;
    }
    // The excess keeps a pivot alive where a group's only tie to the rest is lost in rounding.
    for (std::size_t i = 0; i < core.size(); ++i) *diagonal[i] = ground[core[i]] * (1 + 4e-16);
    factors.factorize(matrix);
    return factors.info() == Eigen::Success;
  }

  void solve(std::span<double> values) {
    const std::vector<std::size_t>& core = stars.core();
    stars.forward(values);
    for (std::size_t i = 0; i < core.size(); ++i) work[place[i]] = values[core[i]];
    if (!core.empty()) work = factors.solve(work);
    for (std::size_t i = 0; i < core.size(); ++i) values[core[i]] = work[place[i]];
    stars.backward(values);
  }

  StarMesh stars;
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

bool Laplacian::factor() { return sparse_ ? sparse_->factor(ground, weight) : factor_dense(); }

// The star-mesh transform of every node in turn. The diagonal keeps the reciprocal pivots.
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
    sparse_->solve(values);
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
