#include "solver/plant/control_loop.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

constexpr double kLag = 1e-3;  // s
constexpr double kFilterShare = 0.01;

}  // namespace

std::array<ControlLoop::Rate, ControlLoop::kStates> ControlLoop::rates(double error) const {
  const Controller& law = *controller_;
  const double kick = law.derivative_time > 0 ? law.gain / kFilterShare : 0;
  const double asked = state[kIntegral] + law.gain * error + kick * (error - state[kFiltered]);
  const double demand = law.confined(asked);
  const double free = demand == asked ? 1 : 0;

  Rate output{(demand - state[kOutput]) / kLag,
              free * (law.gain + kick) / kLag,
              {-1 / kLag, free / kLag, -free * kick / kLag}};
  if (law.stroke_time && std::abs(output.value) * *law.stroke_time > 1)
    output = {std::copysign(1 / *law.stroke_time, output.value)};

  // What the drive has yet to follow is no more delivered than what the limits cut off.
  const double reset = 1 / law.integral_time;
  const double delivered = state[kOutput] + kLag * output.value;
  Rate integral{reset * (law.gain * error + delivered - asked),
                reset * (kLag * output.by_error - kick),
                {reset * (1 + kLag * output.by_state[kOutput]),
                 reset * (kLag * output.by_state[kIntegral] - 1),
                 reset * (kLag * output.by_state[kFiltered] + kick)}};

  const double quickness = 1 / (law.derivative_time > 0 ? kFilterShare * law.derivative_time : 1);
  return {
      output, integral, {quickness * (error - state[kFiltered]), quickness, {0, 0, -quickness}}};
}

void ControlLoop::advance(double step, double error, double echo) {
  const Controller& law = *controller_;
  const double filter = kFilterShare * law.derivative_time;
  const double slope = (error - state[kFiltered]) / (filter + step);
  state[kFiltered] += step * slope;
  const double asked = state[kIntegral] + law.gain * (error + law.derivative_time * slope);
  const double quick_gain =
      std::abs(law.gain) * (1 + step / law.integral_time + law.derivative_time / (filter + step));
  const double wanted = (asked - state[kOutput]) / (1 + kLag / step + quick_gain * echo);
  const double most = law.stroke_time ? step / *law.stroke_time : HUGE_VAL;
  const double before = state[kOutput];
  state[kOutput] = law.confined(before + std::clamp(wanted, -most, most));
  const bool held_back = state[kOutput] != before + wanted;
  const double cut = held_back ? asked - state[kOutput] : 0;
  state[kIntegral] +=
      (law.gain * error - cut) * step / (law.integral_time + (held_back ? step : 0));
}

}  // namespace pipewave::solver
