#include "models/pipe.h"

#include <cmath>
#include <utility>

#include "models/hydraulics.h"

namespace pipewave {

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
      loss_(data_.length, {data_.diameter, area_}, data_.friction, data_.loss, medium) {}

Dual Pipe::balance(const Point& point) const { return point.losing(head_loss(point.flow)); }

double Pipe::head_along(double distance, const Point& point) const {
  return std::lerp(point.head_from, point.head_to, distance / data_.length);
}

}  // namespace pipewave
