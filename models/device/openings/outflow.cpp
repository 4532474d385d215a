#include "models/device/openings/outflow.h"

#include <algorithm>
#include <cmath>

namespace pipewave {
namespace {

/// Below this argument a power is straight, so that its slope never vanishes.
constexpr double kStraightShare = 1e-6;

Dual signed_power(const Dual& x, double exponent) {
  const double secant = std::pow(std::max(std::abs(x.value), kStraightShare), exponent - 1);
  return chain({secant * x.value, std::abs(x.value) > kStraightShare ? exponent * secant : secant},
               x);
}

}  // namespace

// Newton's method is safe on a power above 1, so the law is solved for whichever side has that.
Dual Outflow::balance(const Point& point) const {
  if (full_ || data_.flow == 0) return point.carrying(data_.flow);
  const Dual pressure = (1 / data_.span) * (point.from() - data_.base_head);
  const Dual share = (1 / data_.flow) * point.q();
  return data_.span * (data_.exponent > 1 ? signed_power(pressure, data_.exponent) - share
                                          : pressure - signed_power(share, 1 / data_.exponent));
}

double Outflow::guard(int /*index*/, const Point& point) const {
  if (data_.flow == 0) return 1;
  return full_ ? point.head_from - data_.base_head - data_.span + kLiftingHead
               : data_.flow + kSeatingFlow - point.flow;
}

void Outflow::set(Quantity /*setting*/, double value, Point& /*point*/) {
  data_.flow = std::max(value, 0.0);
}

std::optional<double> Outflow::get(Quantity setting, const Point& /*point*/) const {
  if (setting != Quantity::setting || data_.exponent != 0.5 || data_.backflow || data_.capped)
    return std::nullopt;
  return data_.flow / std::sqrt(data_.span);
}

}  // namespace pipewave
