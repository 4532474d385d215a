#include "tests/support/textbook_nodes.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace pipewave::testing::textbook {
namespace {

constexpr int kMostIterations = 200;
constexpr int kMostSwitches = 200;
/// A mode switches only beyond these, so that rounding error does not switch it.
constexpr double kHeadMargin = 1e-9;
constexpr double kFlowMargin = 1e-10;

/// Each row ends in its right-hand side.
using Equations = std::vector<std::vector<double>>;

/// Gauss's elimination, with partial pivoting.
std::vector<double> solve_linear(Equations rows) {
  const std::size_t size = rows.size();
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = k + 1; i < size; ++i) {
      if (std::abs(rows[i][k]) > std::abs(rows[k][k])) std::swap(rows[i], rows[k]);
    }
    if (rows[k][k] == 0) throw std::runtime_error("the textbook solver found a node cut off");
    for (std::size_t i = k + 1; i < size; ++i) {
      if (rows[i][k] == 0) continue;
      const double multiple = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j <= size; ++j) rows[i][j] -= multiple * rows[k][j];
    }
  }
  std::vector<double> solution(size);
  for (std::size_t k = size; k-- > 0;) {
    double rest = rows[k][size];
    for (std::size_t j = k + 1; j < size; ++j) rest -= rows[k][j] * solution[j];
    solution[k] = rest / rows[k][k];
  }
  return solution;
}

class Step {
 public:
  Step(std::vector<Junction>& junctions, std::vector<Passage>& passages, double step)
      : junctions_(junctions), passages_(passages), step_(step) {
    for (const Junction& junction : junctions) old_heads_.push_back(junction.head);
    for (const Passage& passage : passages) old_flows_.push_back(passage.flow);
  }

  void take() {
    int switches = 0;
    do {
      if (++switches > kMostSwitches) throw std::runtime_error("the textbook's modes cycle");
      solve_with_modes_frozen();
    } while (switch_a_seat() || end_a_cavity() || begin_a_cavity());
    for (std::size_t i = 0; i < junctions_.size(); ++i) {
      junctions_[i].cavity = junctions_[i].boiling ? room_left(i) : gas_volume(junctions_[i]);
    }
  }

 private:
  static double gas_volume(const Junction& junction) {
    return junction.gas > 0 ? junction.gas / (junction.head - junction.boiling_head) : 0;
  }

  /// The cavity that continuity leaves at a junction when the step ends.
  [[nodiscard]] double room_left(std::size_t i) const {
    const Junction& junction = junctions_[i];
    double inflow = junction.supply - junction.admittance * junction.head - junction.demand;
    for (const Passage& passage : passages_) {
      if (passage.to == i) inflow += passage.flow;
      if (passage.from == i) inflow -= passage.flow;
    }
    return junction.cavity - step_ * inflow + junction.storage * (junction.head - old_heads_[i]);
  }

  /// For the changes of the heads, then of the flows.
  [[nodiscard]] Equations linearise() const {
    const std::size_t heads = junctions_.size();
    const std::size_t size = heads + passages_.size();
    Equations rows(size, std::vector(size + 1, 0.0));
    const auto held = [&](std::size_t i) { return junctions_[i].fixed || junctions_[i].boiling; };
    for (std::size_t i = 0; i < heads; ++i) {
      const Junction& junction = junctions_[i];
      rows[i][i] = 1;
      if (held(i)) continue;
      const double gas = gas_volume(junction);
      const double cushion = gas > 0 ? gas / (junction.head - junction.boiling_head) : 0;
      rows[i][i] = junction.admittance + (junction.storage + cushion) / step_;
      rows[i][size] = (gas - room_left(i)) / step_;
    }
    for (std::size_t k = 0; k < passages_.size(); ++k) {
      const Passage& passage = passages_[k];
      const double flow = passage.flow;
      if (!held(passage.from)) rows[passage.from][heads + k] = 1;
      if (!held(passage.to)) rows[passage.to][heads + k] = -1;
      std::vector<double>& row = rows[heads + k];
      if (passage.closed || passage.seated) {
        row[heads + k] = 1;
        row[size] = -flow;
        continue;
      }
      const double nudge = 1e-6 * std::abs(flow) + 1e-10;
      const double slope = (passage.loss(flow + nudge) - passage.loss(flow - nudge)) / (2 * nudge);
      row[passage.from] = -1;
      row[passage.to] = 1;
      row[heads + k] = slope + passage.inertia / step_;
      row[size] = junctions_[passage.from].head - junctions_[passage.to].head - passage.loss(flow) -
                  passage.inertia * (flow - old_flows_[k]) / step_;
    }
    return rows;
  }

  void solve_with_modes_frozen() {
    const std::size_t heads = junctions_.size();
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      const std::vector<double> changes = solve_linear(linearise());
      // Free gas keeps a head above the boil, so a step may only approach it.
      double share = 1;
      for (std::size_t i = 0; i < heads; ++i) {
        const double room = 0.9 * (junctions_[i].head - junctions_[i].boiling_head);
        if (junctions_[i].gas > 0 && -changes[i] > room)
          share = std::min(share, room / -changes[i]);
      }
      bool settled = share == 1;
      for (std::size_t i = 0; i < heads; ++i) {
        if (junctions_[i].fixed || junctions_[i].boiling) continue;
        junctions_[i].head += share * changes[i];
        settled = settled && std::abs(changes[i]) < 1e-9;
      }
      for (std::size_t k = 0; k < passages_.size(); ++k) {
        double& flow = passages_[k].flow;
        flow += share * changes[heads + k];
        settled = settled && std::abs(changes[heads + k]) < 1e-9 * (1 + std::abs(flow));
      }
      if (settled) return;
    }
    throw std::runtime_error("the textbook's nodes do not converge");
  }

  bool switch_a_seat() {
    for (Passage& passage : passages_) {
      if (!passage.one_way || passage.closed) continue;
      const double drive = junctions_[passage.from].head - junctions_[passage.to].head;
      if (passage.seated ? drive > passage.loss(0) + kHeadMargin : passage.flow < -kFlowMargin) {
        passage.seated = !passage.seated;
        return true;
      }
    }
    return false;
  }

  bool end_a_cavity() {
    for (std::size_t i = 0; i < junctions_.size(); ++i) {
      if (junctions_[i].boiling && room_left(i) < 0) {
        junctions_[i].boiling = false;
        return true;
      }
    }
    return false;
  }

  /// At the junction that lies furthest below the boil; the first of any that lie level.
  bool begin_a_cavity() {
    Junction* lowest = nullptr;
    double depth = 0;
    for (Junction& junction : junctions_) {
      if (junction.fixed || junction.boiling_head - junction.head <= depth + kHeadMargin) continue;
      lowest = &junction;
      depth = junction.boiling_head - junction.head;
    }
    if (lowest == nullptr) return false;
    lowest->boiling = true;
    lowest->head = lowest->boiling_head;
    return true;
  }

  std::vector<Junction>& junctions_;
  std::vector<Passage>& passages_;
  double step_;
  std::vector<double> old_heads_;
  std::vector<double> old_flows_;
};

}  // namespace

void advance_nodes(std::vector<Junction>& junctions, std::vector<Passage>& passages, double step) {
  Step(junctions, passages, step).take();
}

}  // namespace pipewave::testing::textbook
