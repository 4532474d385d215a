#include "models/pipe/pipe.h"

#include <cmath>
#include <utility>

#include "models/fluid/hydraulics.h"

namespace pipewave {

double Wall::restraint(double diameter) const {
  double thin = 1;
  if (anchoring == Anchoring::throughout) thin = 1 - poisson * poisson;
  if (anchoring == Anchoring::upstream) thin = 1 - poisson / 2;
  return thick ? 2 * thickness * (1 + poisson) / diameter + thin * diameter / (diameter + thickness)
               : thin;
}

double wave_speed(const Fluid& fluid, double diameter, const Wall& wall) {
  const double yield =
      wall.restraint(diameter) * fluid.bulk_modulus * diameter / (wall.modulus * wall.thickness);
  return std::sqrt(fluid.bulk_modulus / fluid.density / (1 + yield));
}

Bore PipeData::bore() const {
  return {diameter, duct_area > 0 ? duct_area : circle_area(diameter)};
}

Pipe::Pipe(PipeData data, const Medium& medium)
    : data_(std::move(data)),
      area_(data_.bore().area),
      gravity_(medium.gravity),
      loss_(data_.length, data_.bore(), data_.friction, data_.loss, medium) {}

Dual Pipe::balance(const Point& point) const { return point.losing(head_loss(point.flow)); }

void Pipe::place(const Surroundings& surroundings) {
  // A free jet leaves with its velocity head.
  loss_.add_local_resistance(surroundings.free_jets * velocity_head(1));
  loss_.multiply(surroundings.gas_growth);
}

double Pipe::head_along(double distance, const Point& point) const {
  const double share = distance / data_.length;
  const double straight = std::lerp(point.head_from, point.head_to, share);
  if (data_.draw_off == 0) return straight;
  const double so_far = loss_.between(point.flow - share * data_.draw_off, point.flow).value;
  return straight - share * (so_far - head_loss(point.flow).value);
}

std::optional<double> Pipe::frozen_resistance(double flow) const {
  constexpr double kTypicalVelocity = 1;  // m/s
  const bool near_rest = std::abs(flow) < kNearRest * area();
  // A laminar loss is linear in the flow, so no one factor describes it.
  if (!near_rest && viscous() && reynolds(flow) <= kLaminarReynolds) return std::nullopt;
  const double reference = near_rest ? kTypicalVelocity * area() : std::abs(flow);
  return head_loss(reference).value / (reference * reference);
}

}  // namespace pipewave
