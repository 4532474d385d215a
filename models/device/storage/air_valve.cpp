#include "models/device/storage/air_valve.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "models/fluid/nozzle.h"

namespace pipewave {
namespace {

enum State : int { kVolume, kFreeAir };
constexpr double kAirHeatRatio = 1.4;
constexpr double kAirGasConstant = 287;
/// Below this share of an atmosphere 1/p is straight, so an iterate may pass zero pressure.
constexpr double kLeastCompression = 0.01;

constexpr std::array<Reading, 1> kSeries{
    {{Quantity::volume, "air_volume", "m3", "volume of the air pocket"}}};
constexpr Readings kReadings{"air_valve", kSeries};

}  // namespace

AirValve::AirValve(double elevation, double inflow_area, double outflow_area, const Medium& medium)
    : elevation_(elevation),
      inflow_area_(inflow_area),
      outflow_area_(outflow_area),
      atmospheric_head_(medium.atmospheric_head()) {}

Dual AirValve::compression(const Point& point) const {
  return (1 / atmospheric_head_) * (point.from() - elevation_) + 1;
}

Dual AirValve::balance(const Point& point) const {
  if (!open_) return point.carrying(0);
  const Dual ratio = compression(point);
  const double least = std::max(ratio.value, kLeastCompression);
  const Dual expansion = chain({(2 - ratio.value / least) / least, -1 / (least * least)}, ratio);
  // The misfit in volume is put in metres as a column of the inlet's section.
  return (1 / inflow_area_) * (point.x(kVolume) - point.x(kFreeAir) * expansion);
}

void AirValve::start(Point& point, Remarks& remarks) {
  started_ = true;
  open_ = point.state[kVolume] > 0;
  if (open_) {
    remarks.notes.push_back(fmt::format(
        "lies above the grade line, so it stands open, and {:.4g} m3 of its pipes run part full",
        point.state[kVolume]));
    return;
  }
  if (guard(0, point) >= 0) return;
  remarks.warnings.push_back(fmt::format(
      "lies {:.4g} m above the steady head, so it would admit air, and the line would not run full",
      elevation_ - point.head_from));
}

Dual AirValve::rate(int state, const Point& point) const {
  if (!open_) return {};
  if (state == kVolume) return -point.q();
  const double speed = std::sqrt(kAirGasConstant * kRoomTemperature);
  const Dual ratio = compression(point);
  if (ratio.value <= 1)
    return inflow_area_ * speed * chain(nozzle_flux(ratio.value, kAirHeatRatio), ratio);
  const Dual inverse = Dual{1} / ratio;
  return -outflow_area_ * speed * ratio * chain(nozzle_flux(inverse.value, kAirHeatRatio), inverse);
}

double AirValve::guard(int /*index*/, const Point& point) const {
  if (!started_) return 1;
  if (!open_) return point.head_from - elevation_ + kLiftingHead;
  return std::max(point.state[kVolume], elevation_ - point.head_from);
}

void AirValve::cross(int /*index*/, Point& point) {
  open_ = !open_;
  point.state = {};
  if (open_) point.head_from = elevation_;
}

const Readings* AirValve::readings() const { return &kReadings; }

std::optional<double> AirValve::measure(Quantity quantity, const Point& point) const {
  return quantity == Quantity::volume ? std::optional(point.state[kVolume]) : std::nullopt;
}

}  // namespace pipewave
