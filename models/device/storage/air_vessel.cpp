#include "models/device/storage/air_vessel.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace pipewave {
namespace {

constexpr int kVent = 1;  // a guard
/// Below this share of the first volume the gas law is straight, so an iterate may pass zero.
constexpr double kStraightShare = 1e-3;

constexpr std::array<Reading, 1> kSeries{
    {{Quantity::volume, "gas_volume", "m3", "volume of the gas"}}};
constexpr Readings kReadings{"air_vessel", kSeries};

}  // namespace

AirVessel::AirVessel(const AirVesselData& data, const Medium& medium)
    : data_(data),
      atmospheric_head_(medium.atmospheric_head()),
      vapour_head_(medium.vapour_head()) {}

Dual AirVessel::surface(const Point& point) const {
  if (!data_.area) return {};
  return (-1 / *data_.area) * (point.x() - data_.gas_volume) + data_.level;
}

Dual AirVessel::gas_balance(const Point& point) const {
  if (vented_) return point.from() - data_.elevation - surface(point) - data_.throttle.loss(point);
  const double volume = std::max(point.state[0], kStraightShare * charged_volume_);
  const double head = charge_ * std::pow(charged_volume_ / volume, data_.exponent);
  const double slope = -data_.exponent * head / volume;
  const Dual gas = chain({head + slope * (point.state[0] - volume), slope}, point.x());
  return point.from() - data_.elevation - surface(point) - (gas - atmospheric_head_) -
         data_.throttle.loss(point);
}

Dual AirVessel::balance(const Point& point) const {
  return charge_ == 0 || drained_ ? point.carrying(0) : gas_balance(point);
}

double AirVessel::volume_above_vent() const {
  return data_.most_gas - data_.area.value() * data_.vent_level.value();
}

// The line has squeezed it slowly, and so at one temperature.
void AirVessel::squeeze_bladder(double precharge, double pressure, Remarks& remarks) {
  charge_ = std::max(precharge, pressure) + atmospheric_head_;
  data_.gas_volume *= (precharge + atmospheric_head_) / charge_;
  drained_ = precharge > pressure;
  if (!drained_) return;
  remarks.warnings.push_back(
      fmt::format("has a precharge of {:.4g} m, above the line's {:.4g} m, so it holds no water "
                  "and cannot feed the line",
                  precharge, pressure));
}

void AirVessel::fill_to_balance(double pressure) {
  if (pressure < 0)
    throw std::domain_error(
        "lies above the steady head, so its tube would let air into the line; lower its elevation");
  const double area = data_.area.value();
  vented_ = pressure < data_.vent_level;
  // The trapped air and the water below it together bear the line's pressure.
  const double half = (area * (pressure + atmospheric_head_) - data_.most_gas) / 2;
  data_.gas_volume =
      vented_ ? data_.most_gas - area * pressure
              : std::sqrt(half * half + area * atmospheric_head_ * volume_above_vent()) - half;
  data_.level = (data_.most_gas - data_.gas_volume) / area;
  charge_ = pressure - data_.level + atmospheric_head_;
}

void AirVessel::start(Point& point, Remarks& remarks) {
  const double pressure = point.head_from - data_.elevation - data_.level;
  if (pressure <= vapour_head_) {
    throw std::domain_error(
        fmt::format("cannot hold gas: the steady head of {:.6g} m leaves its water below vapour "
                    "pressure; lower its elevation",
                    point.head_from));
  }
  charge_ = pressure + atmospheric_head_;
  if (data_.precharge) squeeze_bladder(*data_.precharge, pressure, remarks);
  if (data_.vent_level) fill_to_balance(pressure);
  point.state[0] = charged_volume_ = data_.gas_volume;
}

double AirVessel::guard(int index, const Point& point) const {
  if (charge_ == 0) return 1;
  if (index == kVent)
    return 1e-9 * data_.most_gas + (vented_ ? 1 : -1) * (point.state[0] - volume_above_vent());
  if (drained_) return kLiftingHead - gas_balance(point).value;
  if (!std::isfinite(data_.most_gas)) return 1;
  return std::max(data_.most_gas * (1 - 1e-12) - point.state[0], point.flow + kSeatingFlow);
}

void AirVessel::cross(int index, Point& point) {
  if (index == kVent) {
    vented_ = !vented_;
    charge_ = atmospheric_head_;
    charged_volume_ = volume_above_vent();
    return;
  }
  drained_ = !drained_;
  if (drained_) point.state[0] = data_.most_gas;
}

Notice AirVessel::notice(int /*previous_mode*/) const {
  if (!drained_) return {};
  if (data_.precharge) return {"empty"};
  return {
      "empty",
      "drains; its gas would escape into the line, and that is not modelled: it needs more volume"};
}

const Readings* AirVessel::readings() const { return &kReadings; }

std::optional<double> AirVessel::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::volume) return point.state[0];
  return quantity == Quantity::level && data_.area ? std::optional(surface(point).value)
                                                   : std::nullopt;
}

}  // namespace pipewave
