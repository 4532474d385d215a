#include "models/device/openings/orifice.h"

#include <fmt/format.h>

#include <cmath>

namespace pipewave {
namespace {

enum Doubts : unsigned { kSeparated = 1, kViscous = 2 };

/// Below these Reynolds numbers of the ideal jet, a coefficient is a tenth or more too high.
constexpr double kLeastForThinWall = 50;
constexpr double kLeastForNozzle = 1000;
/// In metres. The last drops of a tank that drains are viscous, and of no account.
constexpr double kLeastDrop = 0.02;

double drop_of(const Point& point) { return std::abs(point.head_from - point.head_to); }

}  // namespace

Orifice::Orifice(double resistance, const OrificeKind& kind, double diameter, const Medium& medium)
    : Cloned(resistance),
      vacuum_(kind.vacuum),
      vapour_head_(medium.vapour_head()),
      reynolds_at_unit_drop_(std::sqrt(2 * medium.gravity) * diameter /
                             medium.fluid.kinematic_viscosity),
      least_reynolds_(kind.name == kOrificeKinds[0].name ? kLeastForThinWall : kLeastForNozzle) {}

double Orifice::most_drop(const Point& point) const {
  const double behind =
      point.flow > 0 ? point.head_to - elevations_[1] : point.head_from - elevations_[0];
  return vacuum_ > 0 ? (behind - vapour_head_) / vacuum_ : HUGE_VAL;
}

double Orifice::reynolds(const Point& point) const {
  return reynolds_at_unit_drop_ * std::sqrt(drop_of(point));
}

unsigned Orifice::doubts(const Point& point) const {
  if (point.flow == 0 || drop_of(point) < kLeastDrop) return 0;
  return (drop_of(point) > most_drop(point) ? kSeparated : 0U) |
         (reynolds(point) < least_reynolds_ ? kViscous : 0U);
}

Doubt Orifice::explain(unsigned bit, const Point& point) const {
  if (bit == kViscous) {
    return {fmt::format("works at a Reynolds number of {:.3g}, where it passes less than its "
                        "kind's coefficient says; give it a discharge_coefficient",
                        reynolds(point)),
            1};
  }
  return {fmt::format(
      "works under {:.4g} m, but the vacuum inside it breaks above {:.4g} m; the jet then leaves "
      "the wall and passes less, so use kind: thin_wall",
      drop_of(point), most_drop(point))};
}

}  // namespace pipewave
