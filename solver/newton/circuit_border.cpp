// The few rows of a Circuit that would break its symmetry. Each gets an extra flow, chosen so that
// its true linearised balance holds.
#include "solver/newton/circuit.h"

#include "solver/newton/sparse_lu.h"

namespace pipewave::solver {
namespace {

/// Up to this many rows, a solve for each is cheaper than one general factorisation.
constexpr std::size_t kMostDenseRows = 24;

}  // namespace

// How a border row's balance follows its two heads, less what its stand-in conductance passes.
std::array<double, 2> Circuit::border_slopes(const Row& row) {
  return {row.by_from - row.slope * row.from_gain, row.by_to + row.slope * row.from_gain};
}

double Circuit::border_response(const Row& row, const std::vector<double>& heads) {
  const double from = heads[row.from];
  const double to = heads[row.to];
  return row.by_from * from + row.by_to * to - row.slope * row.from_gain * (from - to);
}

void Circuit::find_few_border_flows() {
  const std::size_t count = border_.size();
  border_matrix_.assign(count * count, 0);
  for (std::size_t j = 0; j < count; ++j) {
    const Row& row = rows_[border_[j]];
    column_.assign(free_, 0);
    column_[row.from] = -1;
    column_[row.to] = 1;
    matrix_.solve(column_);
    for (std::size_t i = 0; i < count; ++i) {
      border_matrix_[i * count + j] = border_response(rows_[border_[i]], column_);
    }
    border_matrix_[j * count + j] -= row.slope + 1e-3 * row.least_slope;
  }
  solve_general(border_matrix_, border_flows_);
}

// The unknowns are the heads' answer to the extra flows, and then those flows.
bool Circuit::find_many_border_flows() {
  std::vector<SparseEntry> entries;
  entries.reserve(free_ + 4 * rows_.size());
  for (std::size_t i = 0; i < free_; ++i) entries.push_back({i, i, grounds_[i]});
  for (const Row& row : rows_) {
    if (work_[row.from].held || work_[row.to].held) continue;
    for (const auto& [own, other] : {std::pair(row.from, row.to), std::pair(row.to, row.from)}) {
      entries.push_back({own, own, row.from_gain});
      entries.push_back({own, other, -row.from_gain});
    }
  }
  for (std::size_t extra = free_; const std::size_t index : border_) {
    const Row& row = rows_[index];
    const auto [by_from, by_to] = border_slopes(row);
    entries.insert(entries.end(), {{row.from, extra, 1},
                                   {row.to, extra, -1},
                                   {extra, row.from, by_from},
                                   {extra, row.to, by_to},
                                   {extra, extra, -row.slope - 1e-3 * row.least_slope}});
    ++extra;
  }
  column_.assign(free_, 0);
  column_.insert(column_.end(), border_flows_.begin(), border_flows_.end());
  if (!solve_sparse(entries, column_)) return false;
  border_flows_.assign(column_.end() - std::ssize(border_), column_.end());
  return true;
}

bool Circuit::solve_with_border() {
  const bool many = border_.size() > kMostDenseRows;
  if (many) grounds_ = matrix_.ground;
  if (!matrix_.factor()) return false;
  matrix_.solve(right_);
  if (border_.empty()) return true;
  border_flows_.clear();
  for (const std::size_t index : border_)
    border_flows_.push_back(-rows_[index].value - border_response(rows_[index], right_));
  if (!many || !find_many_border_flows()) find_few_border_flows();
  column_.assign(free_, 0);
  for (std::size_t j = 0; j < border_.size(); ++j) {
    Row& row = rows_[border_[j]];
    row.base = border_flows_[j];
    column_[row.from] -= row.base;
    column_[row.to] += row.base;
  }
  matrix_.solve(column_);
  for (std::size_t i = 0; i < free_; ++i) right_[i] += column_[i];
  return true;
}

}  // namespace pipewave::solver
