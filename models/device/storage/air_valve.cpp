#include "models/device/storage/air_valve.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "models/fluid/nozzle.h"

namespace pipewave {
namespace {

enum State : int { kVolume, kFreeAir };
constexpr int kStage = 1;  // a guard
constexpr double kUsualAirSpeed = 200;
constexpr double kAirHeatRatio = 1.4;
constexpr double kAirGasConstant = 287;
/// Below this share of an atmosphere 1/p is straight, so an iterate may pass zero pressure.
constexpr double kLeastCompression = 0.01;

constexpr std::array<Reading, 2> kSeries{
    {{Quantity::volume, "air_volume", "m3", "volume of the air pocket"},
     {Quantity::inflow, "air_flow", "m3/s", "free air drawn in, at 20 degC"}}};
constexpr Readings kReadings{"air_valve", kSeries};

}  // namespace

AirValve::AirValve(AirValveData data, const Medium& medium)
    : data_(std::move(data)),
      section_(data_.inlet.curve.empty() ? data_.inlet.area
                                         : data_.inlet.curve.knots().back().y / kUsualAirSpeed),
      atmospheric_head_(medium.atmospheric_head()) {}

Dual AirValve::compression(const Point& point) const {
  return (1 / atmospheric_head_) * (point.from() - data_.elevation) + 1;
}

Dual AirValve::balance(const Point& point) const {
  if (!open_) return point.carrying(0);
  const Dual ratio = compression(point);
  const double least = std::max(ratio.value, kLeastCompression);
  const Dual expansion = chain({(2 - ratio.value / least) / least, -1 / (least * least)}, ratio);
  // The misfit in volume is put in metres as a column of the inlet's section.
  return (1 / section_) * (point.x(kVolume) - point.x(kFreeAir) * expansion);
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
      data_.elevation - point.head_from));
}

Dual AirValve::rate(int state, const Point& point) const {
  if (!open_) return {};
  if (state == kVolume) return -point.q();
  const double speed = std::sqrt(kAirGasConstant * kRoomTemperature);
  const Dual ratio = compression(point);
  if (ratio.value <= 1) {
    if (!data_.inlet.curve.empty()) return chain(data_.inlet.curve.at(1 - ratio.value), -ratio);
    return data_.inlet.area * speed * chain(nozzle_flux(ratio.value, kAirHeatRatio), ratio);
  }
  const AirPassage& outlet = throttled_ ? data_.throttled : data_.outlet;
  if (!outlet.curve.empty()) return -chain(outlet.curve.at(ratio.value - 1), ratio);
  const Dual inverse = Dual{1} / ratio;
  return -outlet.area * speed * ratio * chain(nozzle_flux(inverse.value, kAirHeatRatio), inverse);
}

double AirValve::guard(int index, const Point& point) const {
  if (!started_) return 1;
  if (index == kStage) {
    const double pressure = point.head_from - data_.elevation;
    if (!open_) return 1;
    return throttled_ ? pressure + kLiftingHead : data_.switch_pressure.value() - pressure;
  }
  if (!open_) return point.head_from - data_.elevation + kLiftingHead;
  return std::max(point.state[kVolume], data_.elevation - point.head_from);
}

void AirValve::cross(int index, Point& point) {
  throttled_ = index == kStage && open_ && !throttled_;
  if (index == kStage) return;
  open_ = !open_;
  point.state = {};
  if (open_) point.head_from = data_.elevation;
}

const Readings* AirValve::readings() const { return &kReadings; }

std::optional<double> AirValve::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::inflow) return rate(kFreeAir, point).value;
  return quantity == Quantity::volume ? std::optional(point.state[kVolume]) : std::nullopt;
}

unsigned AirValve::doubts(const Point& point) const {
  const double excess = compression(point).value - 1;
  const Curve& curve = (excess < 0 ? data_.inlet : data_.outlet).curve;
  return open_ && !throttled_ && !curve.empty() && std::abs(excess) > curve.knots().back().x ? 1
                                                                                             : 0;
}

Doubt AirValve::explain(unsigned /*bit*/, const Point& point) const {
  return {
      fmt::format("has a pressure of {:.3g} m, beyond its curve, so its air flow is held at the "
                  "last row's; give the curve more rows",
                  point.head_from - data_.elevation)};
}

}  // namespace pipewave
