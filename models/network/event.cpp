#include "models/network/event.h"

#include <algorithm>
#include <cmath>

namespace pipewave {

Tangent Change::at(double elapsed, double start) const {
  if (!table.empty()) return table.at(repeats ? std::fmod(elapsed, duration()) : elapsed);
  if (elapsed >= over) return {target, 0};
  const double left = 1 - std::max(elapsed, 0.0) / over;
  const double power = exponent == 1 ? left : std::pow(left, exponent);
  return {target + (start - target) * power, (target - start) * exponent * power / (left * over)};
}

}  // namespace pipewave
