#pragma once

#include <array>

#include "models/network/controller.h"

namespace pipewave::solver {

/// A controller in a run. Its output follows its demand within a millisecond, and its derivative is
/// filtered over a hundredth of T_d. So all three of its values are states, and none of them jumps.
class ControlLoop {
 public:
  enum State : int { kOutput, kIntegral, kFiltered, kStates };
  using States = std::array<double, kStates>;

  /// The rate of a state, with its derivatives.
  struct Rate {
    double value = 0;
    double by_error = 0;
    States by_state{};
  };

  explicit ControlLoop(const Controller& controller) : controller_(&controller) {}

  [[nodiscard]] const Controller& controller() const { return *controller_; }
  [[nodiscard]] double output() const { return controller_->confined(state[kOutput]); }

  void start(double output, double error) { state = {output, output, error}; }
  [[nodiscard]] std::array<Rate, kStates> rates(double error) const;
  /// One implicit step from the error at its start. `echo` bounds how far the measured value
  /// answers a unit of output within the step, which would otherwise make the output chatter.
  void advance(double step, double error, double echo);

  States state{};
  bool released = false;  // an event has taken its setting over

 private:
  const Controller* controller_;
};

}  // namespace pipewave::solver
