#include "solver/hammer/nodes/quick_cluster.h"

#include <array>
#include <cmath>
#include <optional>

#include "models/fluid/hydraulics.h"

namespace pipewave::solver {
namespace {

constexpr int kMostIterations = 10;
constexpr double kHeadTolerance = 1e-11;
constexpr double kRelativeTolerance = 1e-14;
/// A pivot that has shrunk by this much belongs to a loop that loses nothing.
constexpr double kLeastPivot = 1e-12;

/// The extents are fixed for the commonest shapes, so that their loops unroll.
template <std::size_t kNodes, std::size_t kLinks>
class QuickSolve {
 public:
  QuickSolve(std::span<QuickNode> nodes, std::span<const QuickLink> links)
      : nodes_(nodes), links_(links) {
    for (std::size_t i = 0; i < links_.size(); ++i) {
      old_flow_[i] = links_[i].branch->point.flow;
      flow_[i] = links_[i].shut ? 0 : old_flow_[i];
    }
  }

  bool run() {
    if (links_.size() == 1) solve_quadratic();
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      find_heads();
      if (is_balanced()) return accept();
      if (!improve_flows()) return false;
    }
    return false;
  }

 private:
  // One square-law link between two linear nodes needs no iteration.
  void solve_quadratic() {
    const QuickLink& link = links_[0];
    const QuickNode& from = nodes_[link.from];
    const QuickNode& to = nodes_[link.to];
    if (link.shut || !link.square || from.spout + to.spout > 0) return;
    const double drive = from.unloaded - to.unloaded - link.offset + link.inertia * flow_[0];
    const double half = (from.impedance + to.impedance + link.inertia) / 2;
    flow_[0] = drive / (half + std::sqrt(half * half + link.resistance * std::abs(drive)));
  }

  void find_heads() {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const QuickNode& node = nodes_[i];
      double inflow = 0;
      for (std::size_t j = 0; j < links_.size(); ++j) inflow += sense(j, i) * flow_[j];
      head_[i] = node.unloaded + node.impedance * inflow;
      impedance_[i] = node.impedance;
      const double pressure = head_[i] - node.elevation;
      if (node.spout == 0 || pressure <= 0) continue;
      const double sum = std::sqrt(node.spout * node.spout + pressure);
      head_[i] -= 2 * node.spout * (sum - node.spout);
      impedance_[i] *= 1 - node.spout / sum;
    }
  }

  bool is_balanced() {
    bool balanced = true;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const QuickLink& link = links_[i];
      if (link.shut) {
        residual_[i] = 0;
        slope_[i] = 1;
        continue;
      }
      const Point point{flow_[i], head_[link.from], head_[link.to]};
      const Dual balance = link.square ? point.losing(square_law(link.resistance, point.flow))
                                       : link.branch->law->balance(point);
      residual_[i] = balance.value - link.offset - link.inertia * (point.flow - old_flow_[i]);
      slope_[i] = link.inertia - balance.by_flow;
      const double size = std::abs(point.head_from) + std::abs(slope_[i] * point.flow);
      balanced = balanced && std::abs(residual_[i]) <= kHeadTolerance + kRelativeTolerance * size;
    }
    return balanced;
  }

  /// +1 if the link's flow enters the node, and −1 if it leaves it.
  [[nodiscard]] double sense(std::size_t link, std::size_t node) const {
    return static_cast<int>(links_[link].to == node) - static_cast<int>(links_[link].from == node);
  }

  // The Jacobian is symmetric, so its upper triangle is enough.
  bool improve_flows() {
    const std::size_t size = links_.size();
    std::array<std::array<double, kLinkRoom>, kLinkRoom> matrix;
    for (std::size_t i = 0; i < size; ++i) {
      const QuickLink& link = links_[i];
      for (std::size_t j = i; j < size; ++j) {
        matrix[i][j] = link.shut || links_[j].shut
                           ? 0
                           : sense(j, link.to) * impedance_[link.to] -
                                 sense(j, link.from) * impedance_[link.from];
      }
      slope_[i] = matrix[i][i] += slope_[i];
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (!(matrix[i][i] > kLeastPivot * std::abs(slope_[i]))) return false;
      matrix[i][i] = 1 / matrix[i][i];
      for (std::size_t j = i + 1; j < size; ++j) {
        const double share = matrix[i][j] * matrix[i][i];
        residual_[j] -= share * residual_[i];
        for (std::size_t k = j; k < size; ++k) matrix[j][k] -= share * matrix[i][k];
      }
    }
    for (std::size_t i = size; i-- > 0;) {
      for (std::size_t j = i + 1; j < size; ++j) residual_[i] -= matrix[i][j] * residual_[j];
      residual_[i] *= matrix[i][i];
      flow_[i] += residual_[i];
    }
    return true;
  }

  bool accept() {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (!(head_[i] >= nodes_[i].floor)) return false;
    }
    bool holds = true;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const QuickLink& link = links_[i];
      Point& point = link.branch->point;
      point.flow = flow_[i];
      point.head_from = head_[link.from];
      point.head_to = head_[link.to];
      holds = holds && (!link.guarded || link.branch->violated_guard() < 0);
    }
    if (!holds) {
      for (std::size_t i = 0; i < links_.size(); ++i) links_[i].branch->point.flow = old_flow_[i];
      return false;
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) nodes_[i].head = head_[i];
    return true;
  }

  static constexpr std::size_t kNodeRoom = std::min(kNodes, kMostQuickNodes);
  static constexpr std::size_t kLinkRoom = std::min(kLinks, kMostQuickLinks);

  std::span<QuickNode, kNodes> nodes_;
  std::span<const QuickLink, kLinks> links_;
  std::array<double, kNodeRoom> head_;
  std::array<double, kNodeRoom> impedance_;  // d(head)/d(inflow)
  std::array<double, kLinkRoom> old_flow_;
  std::array<double, kLinkRoom> flow_;
  std::array<double, kLinkRoom> residual_;
  std::array<double, kLinkRoom> slope_;
};

}  // namespace

bool QuickLink::refresh() {
  const std::optional<double> law = branch->law->resistance();
  square = law.has_value();
  resistance = law.value_or(0);
  shut = branch->shut() || std::isinf(resistance);
  guarded = branch->one_way() || branch->seated;
  if (!square) return branch->law->is_plain_loss();
  return guarded || branch->violated_guard() < 0;
}

bool solve_quickly(std::span<QuickNode> nodes, std::span<const QuickLink> links) {
  if (nodes.size() == 2 && links.size() == 1) return QuickSolve<2, 1>(nodes, links).run();
  if (nodes.size() == 3 && links.size() == 2) return QuickSolve<3, 2>(nodes, links).run();
  return QuickSolve<std::dynamic_extent, std::dynamic_extent>(nodes, links).run();
}

}  // namespace pipewave::solver
