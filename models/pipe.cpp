#include "models/pipe.h"

#include <cmath>
#include <utility>

#include "models/hydraulics.h"

namespace pipewave {
namespace {

/// Below this velocity, in m/s, the loss is linear in the flow, so its slope never vanishes.
constexpr double kCreepingVelocity = 1e-5;

}  // namespace

double Wall::restraint() const {
  switch (anchoring) {
    case Anchoring::throughout:
      return 1 - poisson * poisson;
    case Anchoring::upstream:
      return 1 - poisson / 2;
    case Anchoring::joints:
      break;
  }
  return 1;
}

double wave_speed(const Fluid& fluid, double diameter, const Wall& wall) {
  const double yield =
      wall.restraint() * fluid.bulk_modulus * diameter / (wall.modulus * wall.thickness);
  return std::sqrt(fluid.bulk_modulus / fluid.density / (1 + yield));
}

Pipe::Pipe(PipeData data, const Medium& medium)
    : data_(std::move(data)),
      area_(circle_area(data_.diameter)),
      gravity_(medium.gravity),
      reynolds_per_flow_(data_.diameter / (area_ * medium.fluid.kinematic_viscosity)),
      velocity_head_(local_resistance(1, area_, gravity_)),
      local_resistance_(data_.loss * unit_resistance(area_, medium)) {
  const double diameter = data_.diameter;
  const double value = data_.friction.value;
  const double factor_per_gradient = diameter / velocity_head_;
  switch (data_.friction.kind) {
    case Friction::Kind::roughness:
      break;
    case Friction::Kind::factor:
      coefficient_ = value;
      break;
    case Friction::Kind::hazen_williams: {
      // The law is stated for a round pipe; a duct has the gradient of one at the same velocity.
      const double round = circle_area(diameter) / area_;
      coefficient_ = factor_per_gradient * (medium.epanet ? epanet::kHazenWilliams : 10.6668) *
                     std::pow(round / value, 1.852) / std::pow(diameter, 4.871);
      exponent_ = 1.852 - 2;
      break;
    }
    case Friction::Kind::manning:
      coefficient_ = value * value *
                     (medium.epanet ? factor_per_gradient * epanet::kManning /
                                          std::pow(diameter, epanet::kManningPower)
                                    : 2 * gravity_ * diameter / std::pow(diameter / 4, 4.0 / 3));
      break;
    case Friction::Kind::specific_resistance:
      coefficient_ = factor_per_gradient * value;
      break;
  }
}

Dual Pipe::balance(const Point& point) const { return point.losing(head_loss(point.flow)); }

double Pipe::head_along(double distance, const Point& point) const {
  return std::lerp(point.head_from, point.head_to, distance / data_.length);
}

double Pipe::reynolds(double flow) const { return reynolds_per_flow_ * std::abs(flow); }

double Pipe::friction_factor(double flow) const { return factor(std::abs(flow)).value; }

Tangent Pipe::factor(double flow) const {
  if (viscous()) {
    return darcy_factor(data_.friction.law, reynolds(flow), data_.friction.value / data_.diameter);
  }
  if (exponent_ == 0) return {coefficient_, 0};
  const double value = coefficient_ * std::pow(flow, exponent_);
  return {value, exponent_ * value};
}

Tangent Pipe::head_loss(double flow) const {
  const double creeping = kCreepingVelocity * area_;
  const double size = std::max(std::abs(flow), creeping);
  const Tangent darcy = factor(size);
  const double per_factor = velocity_head_ * data_.length / data_.diameter;
  const double secant = (darcy.value * per_factor + local_resistance_) * size;
  if (size == creeping) return {secant * flow, secant};
  return {secant * flow, 2 * secant + darcy.slope * per_factor * size};
}

}  // namespace pipewave
