// A device's physics, stated once. It is all that Newton's method and the integrators see.
//
// A link's device carries a flow from its `from` node to its `to` node. A node's device, such as
// a tank, carries a flow from that node into itself, and has no `to` head.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "models/math/dual.h"

namespace pipewave {

/// The unknowns of one device.
struct Point {
  double flow = 0;
  double head_from = 0;
  double head_to = 0;
  std::array<double, kMaxStates> state{};

  [[nodiscard]] Dual q() const { return {.value = flow, .by_flow = 1}; }
  [[nodiscard]] Dual from() const { return {.value = head_from, .by_from = 1}; }
  [[nodiscard]] Dual to() const { return {.value = head_to, .by_to = 1}; }
  [[nodiscard]] Dual x(int index = 0) const {
    Dual result{.value = state[index]};
    result.by_state[index] = 1;
    return result;
  }
  /// The balance of a device that loses `loss` of head at this flow.
  [[nodiscard]] Dual losing(Tangent loss) const {
    return {head_from - head_to - loss.value, -loss.slope, 1, -1};
  }
  /// The balance of a device that passes `fixed`, whatever the heads.
  [[nodiscard]] Dual carrying(double fixed) const { return {fixed - flow, -1}; }
};

/// A change of mode, as the user hears of it. Either text may be empty.
struct Notice {
  std::string_view what;     // for the event log
  std::string_view warning;  // continues `tank "shaft" ...`
};

[[nodiscard]] constexpr Notice check_valve_seating(bool seated) {
  return {seated ? "check_valve_closed" : "check_valve_opened"};
}

/// The least reverse flow and forward head that switch a mode, so that rounding error does not.
inline constexpr double kSeatingFlow = 1e-10;
inline constexpr double kLiftingHead = 1e-8;

class Law {
 public:
  virtual ~Law() = default;

  /// Zero when the device's law holds in its present mode; positive when the heads would drive
  /// more flow. In metres if it depends on a head, else in m³/s.
  [[nodiscard]] virtual Dual balance(const Point& point) const = 0;
  /// A flow of the right size to start Newton's method from; 0 if the device has no size.
  [[nodiscard]] virtual double typical_flow() const { return 0; }
  /// R, when the balance is ΔH − square_law(R, Q) with no state, and no guard depends on the
  /// point; infinite when shut. It lets solvers use a closed form.
  [[nodiscard]] virtual std::optional<double> resistance() const { return std::nullopt; }
  /// +1 or −1 if the device passes flow in that direction only. The solver seats it otherwise.
  [[nodiscard]] virtual int direction() const { return 0; }
  /// The head that changes the flow by 1 m³/s each second, where the liquid moves as one.
  [[nodiscard]] virtual double inertia() const { return 0; }
  /// A `from` head at which the balance turns so sharply that an iteration must not leap past it.
  [[nodiscard]] virtual std::optional<double> kink() const { return std::nullopt; }
  /// Whether the balance is ΔH less a loss that follows from the flow alone, with no mode or state.
  [[nodiscard]] virtual bool is_plain_loss() const { return false; }
  /// Whether the balance is linear in the flow and the heads, so that one iteration solves it.
  [[nodiscard]] virtual bool is_linear() const { return resistance() == 0; }
  /// Whether in its present mode it passes nothing, and its states stay as they are.
  [[nodiscard]] virtual bool is_inert() const { return false; }
  /// Whether its flow has ceased to depend on the head beyond it.
  [[nodiscard]] virtual bool choked() const { return false; }

  /// States are frozen in the steady state, and follow d(state)/dt = rate() in transients.
  [[nodiscard]] virtual int state_count() const { return 0; }
  [[nodiscard]] virtual Dual rate(int /*state*/, const Point& /*point*/) const { return {}; }
  /// Seconds in which the device's own states change markedly; a chosen step resolves it.
  [[nodiscard]] virtual std::optional<double> time_scale() const { return std::nullopt; }
  /// Whether fixed steps must be fully implicit, because the states can settle within one.
  [[nodiscard]] virtual bool stiff() const { return false; }

  /// The mode holds while no guard is negative. cross() enters the mode beyond a guard; it may set
  /// states, and move the `from` head to a better guess.
  [[nodiscard]] virtual int guard_count() const { return 0; }
  [[nodiscard]] virtual double guard(int /*index*/, const Point& /*point*/) const { return 1; }
  virtual void cross(int /*index*/, Point& /*point*/) {}
  [[nodiscard]] virtual int mode() const { return 0; }
  [[nodiscard]] virtual Notice notice(int /*previous_mode*/) const { return {}; }
  /// What to log when a device with a direction() seats or lifts.
  [[nodiscard]] virtual Notice seating(bool /*seated*/) const { return {}; }
};

}  // namespace pipewave
