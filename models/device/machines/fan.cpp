#include "models/device/machines/fan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace pipewave {

Fan::Inside Fan::inside(const Point& point) const {
  // Near a vacuum the root goes on straight, so that an iterate may pass it.
  const auto absolute = [&](const Dual& head) {
    const double scale = medium_.scale_height();
    const double held = std::max(head.value, -0.99 * scale);
    const double pressure = medium_.absolute_pressure(held, elevation_);
    const double slope = pressure / (2 * (held + scale));
    return chain({pressure + slope * (head.value - held), slope}, head);
  };
  const Dual inlet = absolute(point.from());
  const Dual flow = medium_.atmospheric_pressure * point.q() / (inlet.value > 1 ? inlet : Dual{1});
  const Dual rise = (1 / medium_.specific_weight()) * (absolute(point.to()) - inlet);
  return {{flow.value, 0, rise.value, point.state}, flow, rise};
}

Dual Fan::Inside::outward(const Dual& inner) const {
  Dual outer = inner.by_flow * flow + inner.by_to * rise;
  outer.value = inner.value;
  outer.by_state = inner.by_state;
  return outer;
}

Dual Fan::balance(const Point& point) const {
  const Inside seen = inside(point);
  return seen.outward(pump_.balance(seen.point));
}

Dual Fan::rate(int state, const Point& point) const {
  const Inside seen = inside(point);
  return seen.outward(pump_.rate(state, seen.point));
}

void Fan::start(Point& point, Remarks& remarks) {
  constexpr double kMostRatio = 1.3;
  Point seen = inside(point).point;
  pump_.start(seen, remarks);
  point.state = seen.state;
  const double ratio =
      medium_.swelling(point.head_from, elevation_) / medium_.swelling(point.head_to, elevation_);
  if (point.flow <= 0 || ratio <= kMostRatio) return;
  remarks.warnings.push_back(fmt::format(
      "raises the pressure {:.3g} times, as a compressor does; the gas's heating is not modelled",
      ratio));
}

std::optional<double> Fan::measure(Quantity quantity, const Point& point) const {
  const bool npsh = quantity == Quantity::npsh_available || quantity == Quantity::npsh_required;
  if (npsh) return std::nan("");
  const std::optional<double> value = pump_.measure(quantity, inside(point).point);
  if (!value || (quantity != Quantity::power && quantity != Quantity::hydraulic_power))
    return value;
  // The isentropic work, over the volume times the rise in pressure.
  const double gain =
      medium_.swelling(point.head_from, elevation_) / medium_.swelling(point.head_to, elevation_) -
      1;
  const double exponent = 1 - 1 / medium_.fluid.gas.value().heat_ratio;
  return gain > 0 ? *value * std::expm1(exponent * std::log1p(gain)) / (exponent * gain) : *value;
}

}  // namespace pipewave
