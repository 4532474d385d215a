// What stands behind Newton's method: the same steps, cut to a length that halves whenever they
// turn back. With one unknown that is bisection. It is slow, but needs neither a good guess nor a
// residual that falls all the way.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/newton/circuit.h"

namespace pipewave::solver {
namespace {

/// A pump on the rising part of its curve can creep for long.
constexpr int kMostIterations = 5000;
/// Modes that have no solution are left after this many iterations, if a guard fails by then.
constexpr int kIterationsInMode = 100;
constexpr double kFirstLength = 0.1;
constexpr double kGrowth = 1.3;
/// In metres: the change of head that counts as much as that of a whole flow.
constexpr double kHeadScale = 100;

}  // namespace

void Circuit::return_to_start() {
  for (std::size_t i = 0; i < free_; ++i) {
    nodes[i].head = nodes[i].boiling ? nodes[i].floor : work_[i].old_head;
  }
  for (const Row& row : rows_) {
    Point& point = row.branch->point;
    point.flow = row.old_flow;
    for (int k = 0; k < row.states && step_ > 0; ++k) {
      point.state[k] = states_[row.first_state + k].base;
    }
  }
}

std::vector<double> Circuit::scaled_changes() const {
  double largest = 0;
  for (const Row& row : rows_) {
    largest = std::max({largest, std::abs(row.old_flow), row.branch->law->typical_flow()});
  }
  std::vector<double> changes;
  changes.reserve(rows_.size() + free_);
  for (const Row& row : rows_) {
    const double own = row.branch->law->typical_flow();
    const double scale = std::abs(row.branch->point.flow) + (own > 0 ? own : largest);
    changes.push_back(row.flow_change / (scale + kSeatingFlow));
  }
  for (std::size_t i = 0; i < free_; ++i) {
    changes.push_back(work_[i].head_change / (kHeadScale + std::abs(nodes[i].head)));
  }
  return changes;
}

Circuit::Round Circuit::iterate_damped(int round) {
  ++damped_rounds_;
  return_to_start();
  std::vector<double> last(rows_.size() + free_);
  double length = kFirstLength;
  bool continuous = false;
  for (int iteration = 1; iteration <= kMostIterations; ++iteration) {
    linearise(true);
    const bool converged = continuous && gas_has_settled() && (balanced_ || step_is_negligible());
    if ((converged || iteration % kIterationsInMode == 0) && switch_modes(round, converged)) {
      return Round::switched;
    }
    if (converged) return Round::solved;
    if (!find_changes()) break;
    std::vector<double> changes = scaled_changes();
    const bool turns = std::inner_product(changes.begin(), changes.end(), last.begin(), 0.0) < 0;
    length *= turns ? 0.5 : kGrowth;
    double size = 0;
    for (const double change : changes) size = std::max(size, std::abs(change));
    const double share =
        std::min(balanced_ || size <= length ? 1 : length / size, admissible_share());
    move(share);
    if (size > 0) length = std::max(share * size, 1e-14);
    continuous = share == 1 && !noisy_;
    last = std::move(changes);
  }
  return Round::diverged;
}

}  // namespace pipewave::solver
