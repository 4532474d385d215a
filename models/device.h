// The one statement of a device's physics that every solver uses.
//
// A link's device carries a flow from its `from` node to its `to` node. A node's device, such as
// a tank, carries a flow from that node into itself, and has no `to` head.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/dual.h"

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

/// What an event can change.
enum class Setting {
  opening,
  status,
  demand,
  leak,
  head,
  speed,
  inflow,
  setting,
  trip,
  start,
  regulating
};

/// The key of the case format, which is also the word in the event log.
[[nodiscard]] std::string_view name_of(Setting setting);

/// A time series, or a column of a table, that a kind of device adds to the results.
struct Reading {
  std::string_view axis;  // or the table
  std::string_view name;
  std::string_view units;
  std::string_view long_name;
};

/// What a device has to tell the user. Each text continues `valve "gate" ...`.
struct Remarks {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// A change of mode, as the user hears of it. Either text may be empty.
struct Happening {
  std::string_view what;     // for the event log
  std::string_view warning;  // continues `tank "shaft" ...`
};

[[nodiscard]] constexpr Happening check_valve_seating(bool seated) {
  return {seated ? "check_valve_closed" : "check_valve_opened"};
}

/// The least reverse flow and forward head that switch a mode, so that rounding error does not.
inline constexpr double kSeatingFlow = 1e-10;
inline constexpr double kLiftingHead = 1e-8;

enum class Posture { closed, open, active };

/// What a machine is doing. Powers are in W; that at the shaft is not a number if it is unknown.
struct Work {
  bool running = false;
  double shaft_power = 0;
  double hydraulic_power = 0;
};

class Pipe;

/// A model holds devices as prototypes; a run changes the settings and modes of its own clones.
class Device {
 public:
  virtual ~Device() = default;
  [[nodiscard]] virtual std::unique_ptr<Device> clone() const = 0;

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
  [[nodiscard]] virtual const Pipe* pipe() const { return nullptr; }
  /// Whether it may hold back, of its own accord, what the demands behind it would take.
  [[nodiscard]] virtual bool rations() const { return false; }
  /// Whether a node's device gives the steady state a head, as a reservoir does.
  [[nodiscard]] virtual bool sets_head() const { return false; }

  /// Tells a link's device the elevations of its nodes.
  virtual void place(double /*from_elevation*/, double /*to_elevation*/) {}
  /// Sets the states and the mode from which the steady state is sought.
  virtual void initialise(Point& /*point*/) {}
  /// Takes the steady state as the start of a run: sizes what was left open, and sets states.
  /// The point must still balance afterwards. Throws std::domain_error if it cannot be used.
  virtual void start(Point& /*point*/, Remarks& /*remarks*/) {}
  /// Announces, after start(), that an event may change this setting.
  virtual void expect(Setting /*setting*/, Remarks& /*remarks*/) {}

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
  [[nodiscard]] virtual Happening happening(int /*previous_mode*/) const { return {}; }
  /// Whether a device that regulates is doing so, is fully open, or has shut.
  [[nodiscard]] virtual std::optional<Posture> posture() const { return std::nullopt; }
  /// What to log when a device with a direction() seats or lifts.
  [[nodiscard]] virtual Happening seating(bool /*seated*/) const { return {}; }

  /// The present value, or nothing if events cannot change it here.
  [[nodiscard]] virtual std::optional<double> get(Setting /*setting*/,
                                                  const Point& /*point*/) const {
    return std::nullopt;
  }
  /// Changes a setting that get() knows. Every link also hears of its `status`.
  virtual void set(Setting /*setting*/, double /*value*/, Point& /*point*/) {}

  [[nodiscard]] virtual std::optional<Work> work(const Point& /*point*/) const {
    return std::nullopt;
  }
  /// The depth of stored water, for a device that has one.
  [[nodiscard]] virtual std::optional<double> level(const Point& /*point*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual std::span<const Reading> readings() const { return {}; }
  [[nodiscard]] virtual double read(int /*reading*/, const Point& /*point*/) const { return 0; }
  /// The device's row in a table of the state at t = 0.
  [[nodiscard]] virtual std::span<const Reading> facts() const { return {}; }
  [[nodiscard]] virtual double fact(int /*index*/, const Point& /*point*/) const { return 0; }
};

/// Gives a device its clone().
template <class Derived, class Base = Device>
class Cloned : public Base {
 public:
  using Base::Base;
  [[nodiscard]] std::unique_ptr<Device> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

}  // namespace pipewave
