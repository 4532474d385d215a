#include "models/device/choke.h"

namespace pipewave {
namespace {

constexpr double kCriticalRatio = 0.96;
/// The share of the rest of the drop that still acts, so that the head beyond stays determined.
constexpr double kTrace = 1e-6;

}  // namespace

Choke::Choke(double recovery_factor, const Medium& medium)
    : share_(recovery_factor * recovery_factor),
      floor_(kCriticalRatio * (medium.vapour_head() + medium.atmospheric_head()) -
             medium.atmospheric_head()) {}

Dual Choke::drop(const Point& point) const {
  const Dual whole = point.from() - point.to();
  const double sign = whole.value < 0 ? -1 : 1;
  const Dual upstream =
      (sign > 0 ? point.from() - from_elevation_ : point.to() - to_elevation_) - floor_;
  const Dual most = upstream.value > 0 ? sign * share_ * upstream : Dual{};
  return sign * whole.value <= sign * most.value ? whole : most + kTrace * (whole - most);
}

}  // namespace pipewave
