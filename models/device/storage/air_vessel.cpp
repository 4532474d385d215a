#include "models/device/storage/air_vessel.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace pipewave {
namespace {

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
  const double volume = std::max(point.state[0], kStraightShare * data_.gas_volume);
  const double head = charge_ * std::pow(data_.gas_volume / volume, data_.exponent);
  const double slope = -data_.exponent * head / volume;
  const Dual gas = chain({head + slope * (point.state[0] - volume), slope}, point.x());
  return point.from() - data_.elevation - surface(point) - (gas - atmospheric_head_) -
         data_.throttle.loss(point);
}

Dual AirVessel::balance(const Point& point) const {
  return charge_ == 0 || drained_ ? point.carrying(0) : gas_balance(point);
}

void AirVessel::start(Point& point, Remarks& /*remarks*/) {
  const double pressure = point.head_from - data_.elevation - data_.level;
  if (pressure <= vapour_head_) {
    throw std::domain_error(
        fmt::format("cannot hold gas: the steady head of {:.6g} m leaves its water below vapour "
                    "pressure; lower its elevation",
                    point.head_from));
  }
  charge_ = pressure + atmospheric_head_;
}

double AirVessel::guard(int /*index*/, const Point& point) const {
  if (drained_) return kLiftingHead - gas_balance(point).value;
  if (!std::isfinite(data_.most_gas)) return 1;
  return std::max(data_.most_gas * (1 - 1e-12) - point.state[0], point.flow + kSeatingFlow);
}

void AirVessel::cross(int /*index*/, Point& point) {
  drained_ = !drained_;
  if (drained_) point.state[0] = data_.most_gas;
}

Notice AirVessel::notice(int /*previous_mode*/) const {
  if (!drained_) return {};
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
