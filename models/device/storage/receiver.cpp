#include "models/device/storage/receiver.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace pipewave {
namespace {

/// Below this share of the first mass the law is straight, so an iterate may pass zero.
constexpr double kStraightMass = 1e-6;

constexpr std::array<Reading, 2> kSeries{
    {{Quantity::mass, "receiver_mass", "kg", "mass of the gas"},
     {Quantity::temperature, "receiver_temperature", "K", "temperature of the gas"}}};
constexpr Readings kReadings{"receiver", kSeries};

}  // namespace

Receiver::Receiver(const ReceiverData& data, const Medium& medium)
    : data_(data),
      scale_height_(medium.scale_height()),
      free_volume_(data.volume / medium.swelling(data.head, data.elevation)),
      mass_(free_volume_ * medium.fluid.density),
      temperature_(medium.fluid.gas->temperature) {}

// H + S goes as the square of the pressure.
Dual Receiver::balance(const Point& point) const {
  const double share = std::max(point.state[0], kStraightMass);
  const double square = (data_.head + scale_height_) * std::pow(share, 2 * data_.exponent);
  const double slope = 2 * data_.exponent * square / share;
  return point.from() + scale_height_ -
         chain({square + slope * (point.state[0] - share), slope}, point.x());
}

const Readings* Receiver::readings() const { return &kReadings; }

std::optional<double> Receiver::measure(Quantity quantity, const Point& point) const {
  if (quantity == Quantity::volume) return data_.volume;
  if (quantity == Quantity::mass) return mass_ * point.state[0];
  if (quantity != Quantity::temperature) return std::nullopt;
  return temperature_ * std::pow(point.state[0], data_.exponent - 1);
}

}  // namespace pipewave
