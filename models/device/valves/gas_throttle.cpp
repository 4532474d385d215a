#include "models/device/valves/gas_throttle.h"

#include <cmath>
#include <utility>

#include "models/fluid/hydraulics.h"
#include "models/fluid/nozzle.h"

namespace pipewave {
namespace {

/// Below this share of S, an iterate's H + S is held there.
constexpr double kNearVacuum = 1e-9;
/// The law has no slope at the critical ratio, so it chokes just short of it.
constexpr double kEarlyChoke = 1 - 1e-4;

}  // namespace

GasThrottle::GasThrottle(std::unique_ptr<Device> inner, const std::array<End, 2>& ends,
                         const Medium& medium)
    : inner_(std::move(inner)),
      law_{ends, medium.scale_height(), medium.fluid.gas->heat_ratio,
           kEarlyChoke * (1 - std::pow(critical_pressure_ratio(medium.fluid.gas->heat_ratio), 2))} {
}

GasThrottle::GasThrottle(const GasThrottle& other)
    : Cloned(other),
      inner_(other.inner_->clone()),
      law_(other.law_),
      choked_way_(other.choked_way_) {}

void GasThrottle::place(const Surroundings& surroundings) {
  law_.thinning = std::exp(-(surroundings.from_elevation + surroundings.to_elevation) /
                           (2 * law_.scale_height));
}

bool GasThrottle::throttles() const {
  const double resistance = inner_->resistance().value();
  return resistance > 0 && std::isfinite(resistance);
}

// R·Q² = (H + S)·e^(−z/S)·ψ²·T/T₁, with H upstream. Past the critical ratio an unchoked throttle
// goes on in a straight line, which leads the solver to its guard.
Dual GasThrottle::driving_head(const Point& point, int way) const {
  const Dual drop = way * (point.from() - point.to());
  Dual square = (way > 0 ? point.from() : point.to()) + law_.scale_height;
  if (square.value < kNearVacuum * law_.scale_height) square = {kNearVacuum * law_.scale_height};
  const double critical = square_flux(std::log1p(-law_.critical_fall) / 2, law_.heat_ratio).value;
  const Dual fall = drop / square;
  Dual head = critical * square;
  if (!choked() && fall.value > law_.critical_fall) {
    head = (critical / law_.critical_fall) * drop;
  } else if (!choked()) {
    const Tangent flux = square_flux(std::log1p(-fall.value) / 2, law_.heat_ratio);
    head = square * chain({flux.value, -flux.slope / (2 * (1 - fall.value))}, fall);
  }
  const End& source = law_.ends.at(way > 0 ? 0 : 1);
  const double power = (1 - source.exponent) / (2 * source.exponent);
  const double chill = std::pow(square.value / (source.head + law_.scale_height), power);
  return law_.thinning * head * chain({chill, power * chill / square.value}, square);
}

Dual GasThrottle::balance(const Point& point) const {
  if (!throttles()) return inner_->balance(point);
  const int way = choked() ? choked_way_ : (point.head_from >= point.head_to ? 1 : -1);
  return way * driving_head(point, way) -
         chain(square_law(*inner_->resistance(), point.flow), point.q());
}

double GasThrottle::guard(int index, const Point& point) const {
  if (index > 0) return inner_->guard(index - 1, point);
  if (!throttles()) return choked() ? -1 : 1;
  const int way = choked() ? choked_way_ : (point.head_from >= point.head_to ? 1 : -1);
  const double square = (way > 0 ? point.head_from : point.head_to) + law_.scale_height;
  const double excess = way * (point.head_from - point.head_to) - law_.critical_fall * square;
  return (choked() ? excess : -excess) + 1e-9 * law_.scale_height;
}

void GasThrottle::cross(int index, Point& point) {
  if (index > 0) return inner_->cross(index - 1, point);
  choked_way_ = choked() ? 0 : (point.head_from >= point.head_to ? 1 : -1);
}

}  // namespace pipewave
