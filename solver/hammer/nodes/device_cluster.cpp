#include "solver/hammer/nodes/device_cluster.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/hammer/kernel/kernels.h"

namespace pipewave::solver {
namespace {

constexpr int kMostIterations = 8;
/// After a change of this share, the error left is about its square.
constexpr double kShare = 1e-4;
/// In metres: what the last iteration may leave in a law, and in a node.
constexpr double kHeadError = 1e-7;
constexpr double kHeadTolerance = 1e-10;
constexpr double kFlowTolerance = 1e-14;
/// In metres: the scale on which a law may bend with a head, away from any kink.
constexpr double kHeadScale = 10;
/// The trapezoidal rule overshoots a state that settles faster than this, in reciprocal steps.
constexpr double kMostStiffness = 2;
/// A pivot that has shrunk by this much belongs to a loop that loses nothing, or to a trapped node.
constexpr double kLeastPivot = 1e-11;
constexpr std::size_t kMostNodes = kMostDeviceLinks + 2;
constexpr std::size_t kMostUnknowns = kMostDeviceLinks + kMostNodes;

Tangent bent_head(const QuickNode& node, double refilled) {
  const double depth = node.elevation - node.floor;
  const bool runs =
      node.spout > 0 && (node.gas > 0 ? (refilled - node.elevation) * depth + node.gas > 0
                                      : refilled > node.elevation);
  if (!runs && node.gas == 0)
    return refilled >= node.floor ? Tangent{refilled, node.impedance} : Tangent{node.floor, 0};
  if (!runs) {
    const double excess = refilled - node.floor;
    const double root = std::sqrt(excess * excess + 4 * node.gas);
    const double height = excess >= 0 ? (excess + root) / 2 : 2 * node.gas / (root - excess);
    return {node.floor + height, node.impedance * height / root};
  }
  // As in the junctions' kernel: the tangent of the gas, and then the spout in closed form.
  double pressure = std::max(node.head - node.elevation, 0.0);
  for (int round = 1;; ++round) {
    const double inverse = node.gas > 0 ? 1 / (pressure + depth) : 0;
    const double softness = node.gas * inverse * inverse;
    const double drive =
        std::max(refilled - node.elevation + node.gas * inverse + softness * pressure, 0.0);
    const double sum = std::sqrt(node.spout * node.spout + (1 + softness) * drive);
    const double root = drive / (node.spout + sum);
    const double change = root * root - std::exchange(pressure, root * root);
    if (round == kMostGasRounds || !(softness * inverse * change * change > kGasTolerance))
      return {node.elevation + pressure, node.impedance * root / sum};
  }
}

/// A head, and its slope by the net inflow.
inline Tangent head_for(const QuickNode& node, double inflow) {
  const double refilled = node.unloaded - node.cavity + node.impedance * inflow;
  const bool straight = node.spout == 0 && node.gas == 0 && refilled >= node.floor;
  return straight ? Tangent{refilled, node.impedance} : bent_head(node, refilled);
}

[[gnu::always_inline]] inline void predict(DeviceLink& link, double step) {
  Point& point = link.branch->point;
  link.before = point;
  link.weight = link.stiff ? step : step / 2;
  for (int k = 0; k < link.states && !link.known; ++k)
    link.rate[k] = link.branch->law->rate(k, point).value;
  for (int k = 0; k < link.states; ++k) {
    link.base[k] = point.state[k] + (step - link.weight) * link.rate[k];
    point.state[k] += step * link.rate[k];
  }
  if (link.known) point.flow += link.trend;
}

void remember(DeviceLink& link) {
  const Point& point = link.branch->point;
  link.known = true;
  link.trend = point.flow - link.before.flow;
  for (int k = 0; k < link.states; ++k)
    link.rate[k] = (point.state[k] - link.base[k]) / link.weight;
}

/// False if a state settles too fast for the trapezoidal rule.
[[gnu::always_inline]] inline bool linearise(DeviceLink& link, double impedance, double step) {
  const Branch& branch = *link.branch;
  const Point& point = branch.point;
  const Dual balance = branch.balance();
  link.balance = Linear::of(balance);
  link.bends = balance.by_from != 0 &&
               (balance.by_from != 1 || (balance.by_to != -1 && branch.to != kDatum));
  bool tame = true;
  if (link.states > 0) {
    const Dual rate = branch.law->rate(0, point);
    const double weight = link.weight;
    const auto equation = [&](int k, const Dual& own, double scale) {
      link.bends = link.bends || own.by_from != 0 || own.by_to != 0;
      return Linear{scale * (link.base[k] + weight * own.value - point.state[k]),
                    scale * weight * own.by_flow, scale * weight * own.by_from,
                    scale * weight * own.by_to};
    };
    const double damping = rate.by_state[0] == 0 ? 1 : 1 / (1 - weight * rate.by_state[0]);
    link.state_change[0] = equation(0, rate, damping);
    double stiffness = -step * rate.by_state[0];
    if (link.states == 2) {
      const Dual second = branch.law->rate(1, point);
      const double from_second = damping * weight * rate.by_state[1];
      const double from_first = weight * second.by_state[0];
      const double pivot = 1 - weight * second.by_state[1] - from_first * from_second;
      const double scale = pivot == 1 ? 1 : 1 / pivot;
      link.state_change[1] = equation(1, second, scale);
      link.state_change[1].add(scale * from_first, link.state_change[0]);
      link.state_change[0].add(from_second, link.state_change[1]);
      link.balance.add(balance.by_state[1], link.state_change[1]);
      stiffness = std::max(stiffness, -step * second.by_state[1]);
    }
    link.balance.add(balance.by_state[0], link.state_change[0]);
    // A store settles against the impedance of its node.
    const double spring =
        branch.to == kDatum && impedance > 0 ? -step * balance.by_state[0] * rate.by_flow : 0;
    tame = link.stiff || spring <= (kMostStiffness - stiffness) * (impedance - balance.by_flow);
    tame = tame && (link.stiff || stiffness <= kMostStiffness);
  }
  link.idle = link.balance.by_from == 0 && link.balance.by_to == 0;
  if (!link.idle && link.inertia > 0) {
    link.balance.value -= link.offset + link.inertia * (point.flow - link.before.flow);
    link.balance.by_flow -= link.inertia;
  }
  return tame;
}

/// Takes a link's part of Newton's step, in which its heads change by `from` and `to`. True if
/// another would change nothing that counts.
[[gnu::always_inline]] inline bool move_link(const DeviceLink& link, double from, double to,
                                             double impedance) {
  Point& point = link.branch->point;
  point.flow += link.flow_change;
  const double size = std::abs(link.flow_change);
  // A square law errs by half its slope times size²/flow. A little of the impedance stands in for
  // the slope at the top of a hump.
  const double slope = std::abs(link.balance.by_flow) + 0.01 * impedance;
  bool settled =
      link.linear ||
      (link.idle ? link.states == 0 || size <= kShare * std::abs(point.flow) + kFlowTolerance
                 : slope * size * size <= 2 * kHeadError * std::max(std::abs(point.flow), size));
  for (int k = 0; k < link.states; ++k) {
    const Linear& response = link.state_change[k];
    const double change = response.value + response.by_flow * link.flow_change +
                          response.by_from * from + response.by_to * to;
    point.state[k] += change;
    settled = settled && std::abs(change) <= kShare * std::abs(point.state[k]) + 1e-15;
  }
  if (!link.bends) return settled;
  const double scale =
      link.kink ? std::min(kHeadScale, std::abs(point.head_from - *link.kink)) : kHeadScale;
  return settled && std::abs(from) + std::abs(to) <= kShare * scale + 1e-12;
}

/// Takes the states of a link that passes nothing through the step, between known heads.
bool follow(DeviceLink& link, double step) {
  link.flow_change = 0;
  for (int iteration = 0; iteration < kMostIterations && linearise(link, 0, step); ++iteration) {
    if (move_link(link, 0, 0, 0)) return true;
  }
  return false;
}

/// The numbers of links that may pass a flow, and of free nodes, are fixed for the commonest
/// shapes, so that their loops unroll. In those, a pipe meets every node.
template <std::size_t kLinks, std::size_t kFree>
class DeviceSolve {
 public:
  DeviceSolve(std::span<QuickNode> nodes, std::size_t free_count, std::span<DeviceLink> links,
              std::span<DeviceLink> resting, double step)
      : nodes_(nodes), free_(free_count), links_(links), resting_(resting), step_(step) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      head_[i] = i < free() ? nodes[i].head : nodes[i].unloaded;
      slope_[i] = change_[i] = 0;
    }
    head_[nodes.size()] = slope_[nodes.size()] = change_[nodes.size()] = 0;
    for (DeviceLink& link : links_) predict(link, step);
  }

  bool run() {
    find_heads();
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      bool tame = true;
      for (DeviceLink& link : links_)
        tame = linearise(link, link.from < free() ? nodes_[link.from].impedance : 0, step_) && tame;
      if (!tame || !find_changes()) break;
      if (!move()) continue;
      if (accept()) return true;
      break;
    }
    for (const DeviceLink& link : links_) link.branch->point = link.before;
    return false;
  }

 private:
  [[nodiscard]] std::size_t free() const { return kFree == std::dynamic_extent ? free_ : kFree; }
  [[nodiscard]] bool is_bare(std::size_t node) const {
    return kFree == std::dynamic_extent && nodes_[node].impedance == 0;
  }

  void find_heads() {
    for (std::size_t i = 0; i < free(); ++i) {
      double inflow = 0;
      for (std::size_t j = 0; j < links_.size(); ++j)
        inflow += sense(j, i) * links_[j].branch->point.flow;
      inflow_[i] = inflow;
      if (is_bare(i)) continue;
      const Tangent head = head_for(nodes_[i], inflow);
      head_[i] = head.value;
      slope_[i] = head.slope;
    }
    for (const DeviceLink& link : links_) show_heads(link);
  }

  void show_heads(const DeviceLink& link) const {
    link.branch->point.head_from = head_[link.from];
    link.branch->point.head_to = head_[link.to];
  }

  /// +1 if the link's flow enters the node, and −1 if it leaves it.
  [[nodiscard]] double sense(std::size_t link, std::size_t node) const {
    return static_cast<int>(links_[link].to == node) - static_cast<int>(links_[link].from == node);
  }

  /// How a link's balance changes with another's flow, through the heads.
  [[nodiscard]] double coupling(std::size_t row, std::size_t other) const {
    const DeviceLink& link = links_[row];
    const Linear& balance = links_[row].balance;
    return balance.by_from * slope_[link.from] * sense(other, link.from) +
           balance.by_to * slope_[link.to] * sense(other, link.to);
  }

  bool find_changes() {
    if constexpr (kLinks == 1) {
      const double stiffness = -links_[0].balance.by_flow - coupling(0, 0);
      links_[0].flow_change = links_[0].balance.value / stiffness;
      return stiffness > 0;
    } else {
      return kLinks == 2 ? solve_pair() : solve_all();
    }
  }

  bool solve_all() {
    std::array<std::size_t, kMostUnknowns> unknown;  // links, and then nodes
    std::size_t flows = 0;
    bool idle_moves = false;
    for (std::size_t j = 0; j < links_.size(); ++j) {
      DeviceLink& link = links_[j];
      const bool moves = link.idle && link.balance.value != 0;
      link.flow_change = moves ? -link.balance.value / link.balance.by_flow : 0;
      idle_moves = idle_moves || moves;
      if (!link.idle) unknown[flows++] = j;
    }
    std::size_t size = flows;
    for (std::size_t i = 0; i < free(); ++i) {
      if (is_bare(i)) unknown[size++] = i;
    }
    for (std::size_t r = 0; r < size; ++r) {
      const std::size_t own = unknown[r];
      const auto by_flow = [&](std::size_t link) {
        return r < flows ? coupling(own, link) : sense(link, own);
      };
      for (std::size_t c = 0; c < flows; ++c) matrix_[r][c] = by_flow(unknown[c]);
      for (std::size_t c = flows; c < size; ++c) {
        matrix_[r][c] = r >= flows                       ? 0
                        : links_[own].from == unknown[c] ? links_[own].balance.by_from
                        : links_[own].to == unknown[c]   ? links_[own].balance.by_to
                                                         : 0;
      }
      if (r < flows) matrix_[r][r] += links_[own].balance.by_flow;
      right_[r] = -(r < flows ? links_[own].balance.value : nodes_[own].supply + inflow_[own]);
      for (std::size_t j = 0; idle_moves && j < links_.size(); ++j)
        right_[r] -= by_flow(j) * links_[j].flow_change;
    }
    if (!eliminate(size)) return false;
    for (std::size_t r = 0; r < size; ++r)
      (r < flows ? links_[unknown[r]].flow_change : change_[unknown[r]]) = right_[r];
    return true;
  }

  bool solve_pair() {
    DeviceLink& first = links_[0];
    DeviceLink& second = links_[1];
    const double a = coupling(0, 0) + first.balance.by_flow;
    const double b = coupling(0, 1);
    const double c = coupling(1, 0);
    const double d = coupling(1, 1) + second.balance.by_flow;
    const double determinant = a * d - b * c;
    const double inverse = 1 / determinant;
    first.flow_change = (b * second.balance.value - d * first.balance.value) * inverse;
    second.flow_change = (c * first.balance.value - a * second.balance.value) * inverse;
    return std::abs(determinant) > kLeastPivot * std::abs(a * d);
  }

  /// Gauss's, with each pivot the largest share of its row, because the rows differ in unit.
  bool eliminate(std::size_t size) {
    std::array<double, kMostUnknowns> largest;
    for (std::size_t r = 0; r < size; ++r) {
      largest[r] = 0;
      for (std::size_t c = 0; c < size; ++c)
        largest[r] = std::max(largest[r], std::abs(matrix_[r][c]));
    }
    for (std::size_t i = 0; i < size; ++i) {
      std::size_t best = i;
      for (std::size_t r = i + 1; r < size; ++r) {
        if (std::abs(matrix_[r][i]) * largest[best] > 4 * std::abs(matrix_[best][i]) * largest[r])
          best = r;
      }
      if (best != i) {
        std::swap_ranges(&matrix_[i][i], &matrix_[i][i] + (size - i), &matrix_[best][i]);
        std::swap(right_[i], right_[best]);
        std::swap(largest[i], largest[best]);
      }
      if (!(std::abs(matrix_[i][i]) > kLeastPivot * largest[i])) return false;
      matrix_[i][i] = 1 / matrix_[i][i];
      for (std::size_t r = i + 1; r < size; ++r) {
        const double share = matrix_[r][i] * matrix_[i][i];
        right_[r] -= share * right_[i];
        for (std::size_t c = i + 1; c < size; ++c) matrix_[r][c] -= share * matrix_[i][c];
      }
    }
    for (std::size_t i = size; i-- > 0;) {
      for (std::size_t c = i + 1; c < size; ++c) right_[i] -= matrix_[i][c] * right_[c];
      right_[i] *= matrix_[i][i];
    }
    return true;
  }

  /// Takes Newton's step. True if another would change nothing that counts.
  bool move() {
    for (std::size_t i = 0; i < free(); ++i) {
      double more = 0;
      for (std::size_t j = 0; j < links_.size(); ++j) more += sense(j, i) * links_[j].flow_change;
      if (!is_bare(i)) change_[i] = slope_[i] * more;
    }
    bool settled = true;
    for (const DeviceLink& link : links_)
      settled = move_link(link, change_[link.from], change_[link.to],
                          slope_[link.from] + slope_[link.to]) &&
                settled;
    std::array<double, kMostNodes> expected;
    for (std::size_t i = 0; i < free(); ++i) expected[i] = head_[i] += change_[i];
    find_heads();
    for (std::size_t i = 0; i < free(); ++i)
      settled = settled && std::abs(head_[i] - expected[i]) <= kHeadTolerance;
    return settled;
  }

  bool follow_resting() {
    bool holds = true;
    for (DeviceLink& link : resting_) {
      if (link.inert) {
        link.before = link.branch->point;
      } else {
        predict(link, step_);
      }
      link.branch->point.flow = 0;
      show_heads(link);
      holds = holds && (link.inert || follow(link, step_)) && link.branch->violated_guard() < 0;
      if (!link.inert) remember(link);
    }
    for (std::size_t j = 0; !holds && j < resting_.size(); ++j)
      resting_[j].branch->point = resting_[j].before;
    return holds;
  }

  bool accept() {
    for (std::size_t i = 0; i < free(); ++i) {
      if (!(head_[i] >= nodes_[i].floor)) return false;
    }
    for (const DeviceLink& link : links_) {
      if (link.branch->violated_guard() >= 0) return false;
    }
    if (!follow_resting()) return false;
    for (DeviceLink& link : links_) remember(link);
    for (std::size_t i = 0; i < free(); ++i) {
      QuickNode& node = nodes_[i];
      node.head = head_[i];
      const double refilled = node.unloaded - node.cavity + node.impedance * inflow_[i];
      node.cavity = node.gas > 0 ? node.gas / (node.head - node.floor)
                    : is_bare(i) ? 0
                                 : std::max(node.floor - refilled, 0.0);
    }
    return true;
  }

  std::span<QuickNode> nodes_;
  std::size_t free_;
  std::span<DeviceLink, kLinks> links_;
  std::span<DeviceLink> resting_;
  double step_;
  std::array<double, kMostNodes> head_;
  std::array<double, kMostNodes> slope_;  // d(head)/d(inflow)
  std::array<double, kMostNodes> inflow_;
  std::array<double, kMostNodes> change_;
  std::array<std::array<double, kMostUnknowns>, kMostUnknowns> matrix_;
  std::array<double, kMostUnknowns> right_;
};

}  // namespace

DeviceLink::DeviceLink(const Circuit::Link& link, double step)
    : branch(link.branch),
      from(link.from),
      to(link.to),
      inertia(link.inertia / step),
      offset(link.offset),
      states(branch->law->state_count()),
      kink(branch->law->kink()) {}

void review_devices(std::span<DeviceLink> links) {
  for (DeviceLink& link : links) {
    const Law& law = *link.branch->law;
    link.known = false;
    link.linear = law.is_linear();
    link.stiff = law.stiff();
    link.inert = law.is_inert() || (link.branch->shut() && link.states == 0);
    link.resting = link.inert || link.branch->shut();
  }
  if (!std::ranges::is_sorted(links, {}, &DeviceLink::resting))
    std::ranges::stable_sort(links, {}, &DeviceLink::resting);
}

bool solve_devices(std::span<QuickNode> nodes, std::size_t free_count, std::span<DeviceLink> links,
                   double step) {
  const auto moving =
      static_cast<std::size_t>(std::ranges::find_if(links, &DeviceLink::resting) - links.begin());
  const auto solve = [&]<std::size_t kLinks, std::size_t kFree>() {
    return DeviceSolve<kLinks, kFree>(nodes, free_count, links.first(moving), links.subspan(moving),
                                      step)
        .run();
  };
  if (free_count > 0 && nodes[0].impedance > 0 && nodes[free_count - 1].impedance > 0) {
    if (moving == 1 && free_count == 1) return solve.operator()<1, 1>();
    if (moving == 1 && free_count == 2) return solve.operator()<1, 2>();
    if (moving == 2 && free_count == 2) return solve.operator()<2, 2>();
  }
  return solve.operator()<std::dynamic_extent, std::dynamic_extent>();
}

}  // namespace pipewave::solver
