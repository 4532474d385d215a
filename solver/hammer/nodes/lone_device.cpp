#include "solver/hammer/nodes/lone_device.h"

#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

constexpr int kMostIterations = 5;
/// After a change of these shares, the error left is about their square.
constexpr double kFlowShare = 1e-7;
constexpr double kStateShare = 1e-8;
constexpr double kHeadTolerance = 1e-11;
/// The trapezoidal rule overshoots a state that settles faster than this, in reciprocal steps.
constexpr double kMostStiffness = 2;

void set_heads(Point& point, const QuickNode& from, const QuickNode& to) {
  point.head_from = from.unloaded - from.impedance * point.flow;
  point.head_to = to.unloaded + to.impedance * point.flow;
}

/// Takes `point` to the end of the step by the trapezoidal rule. False if that needs more care.
bool integrate(const Branch& branch, const QuickNode& from, const QuickNode& to, double step,
               Point& point) {
  const Law& law = *branch.law;
  const double half = step / 2;
  const double impedance = from.impedance + to.impedance;
  const auto by_flow = [&](const Dual& value) {
    return value.by_flow - value.by_from * from.impedance + value.by_to * to.impedance;
  };
  double& state = point.state[0];
  const double base = state + half * law.rate(0, point).value;
  double last_change = HUGE_VAL;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    set_heads(point, from, to);
    const Dual balance = branch.shut() ? point.carrying(0) : law.balance(point);
    const Dual rate = law.rate(0, point);
    double stiffness = -step * rate.by_state[0];
    if (branch.to == kDatum) {
      stiffness -= step * balance.by_state[0] * rate.by_flow / (impedance - balance.by_flow);
    }
    // The state changes by drift + gain·ΔQ.
    const double damping = 1 / (1 - half * rate.by_state[0]);
    const double drift = (base + half * rate.value - state) * damping;
    const double gain = half * by_flow(rate) * damping;
    const double slope = -by_flow(balance) - balance.by_state[0] * gain;
    const bool tame = slope > 0 && stiffness <= kMostStiffness;
    if (!tame) return false;
    const double change = (balance.value + balance.by_state[0] * drift) / slope;
    const double state_change = drift + gain * change;
    point.flow += change;
    state += state_change;
    const double size = std::abs(change);
    const bool flow_has_settled =
        size <= kFlowShare * std::abs(point.flow) || size * impedance <= kHeadTolerance;
    if (flow_has_settled && std::abs(state_change) <= kStateShare * std::abs(state)) {
      if (branch.shut()) point.flow = 0;
      set_heads(point, from, to);
      return true;
    }
    if (!flow_has_settled && !(size < std::exchange(last_change, size) / 2)) return false;
  }
  return false;
}

}  // namespace

bool LoneDevice::suits(const Circuit::Link& link) {
  const Law& law = *link.branch->law;
  return law.state_count() == 1 && !law.stiff() && !law.kink() && link.inertia == 0;
}

bool LoneDevice::solve(QuickNode* nodes, double step) const {
  QuickNode datum;
  QuickNode& near = nodes[from];
  QuickNode& far = branch->to == kDatum ? datum : nodes[to];
  if (near.spout + far.spout > 0) return false;
  Point& point = branch->point;
  const Point before = point;
  if (!integrate(*branch, near, far, step, point) || point.head_from < near.floor ||
      point.head_to < far.floor || branch->violated_guard() >= 0) {
    point = before;
    return false;
  }
  near.head = point.head_from;
  far.head = point.head_to;
  return true;
}

}  // namespace pipewave::solver
