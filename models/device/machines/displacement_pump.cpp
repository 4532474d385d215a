#include "models/device/machines/displacement_pump.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "models/device/machines/pump.h"

namespace pipewave {
namespace {

/// In metres. The pump starves just before its inlet node would open a cavity of its own.
constexpr double kEarlyStarving = 0.01;
constexpr std::string_view kStarving =
    "draws its inlet down to vapour pressure; with that cavitation it delivers less than it sweeps";

}  // namespace

double DisplacementData::swept_flow() const {
  return displacement * speed * rated_speed / (2 * std::numbers::pi);
}

double DisplacementData::shaft_power(double pressure_rise) const {
  const double share = efficiency.value_or(std::nan(""));
  return swept_flow() * pressure_rise * (pressure_rise < 0 ? share : 1 / share);
}

Dual DisplacementPump::balance(const Point& point) const {
  if (supply_ == Supply::none) return point.carrying(0);
  if (supply_ == Supply::scant) return {.value = suction_margin(point), .by_from = 1};
  if (data_.leakage == 0) return point.carrying(data_.swept_flow());
  const double slope = 1 / (data_.leakage * specific_weight_);
  return point.losing({slope * (point.flow - data_.swept_flow()), slope});
}

double DisplacementPump::suction_margin(const Point& point) const {
  return point.head_from - elevation_ - vapour_head_ - kEarlyStarving;
}

// Guard 0 leads toward less supply, and guard 1 toward more.
double DisplacementPump::guard(int index, const Point& point) const {
  if (supply_ == Supply::ample) {
    const bool draws = !off_ && data_.speed > 0;
    return index == 0 && draws
               ? std::max(suction_margin(point) + kLiftingHead, -kSeatingFlow - point.flow)
               : 1;
  }
  if (supply_ == Supply::none) return index == 0 ? 1 : kLiftingHead - suction_margin(point);
  const double whole = data_.flow(specific_weight_ * (point.head_to - point.head_from));
  return kSeatingFlow + (index == 0 ? point.flow : whole - point.flow);
}

void DisplacementPump::cross(int index, Point& /*point*/) {
  supply_ = static_cast<Supply>(mode() + (index == 0 ? 1 : -1));
}

Notice DisplacementPump::notice(int previous_mode) const {
  if (supply_ == Supply::ample) return {"supplied"};
  return previous_mode == 0 ? Notice{"starved", kStarving} : Notice{};
}

void DisplacementPump::start(Point& /*point*/, Remarks& remarks) {
  if (supply_ != Supply::ample) remarks.warnings.emplace_back(kStarving);
}

double DisplacementPump::typical_flow() const {
  return DisplacementData{data_.displacement, data_.rated_speed}.swept_flow();
}

std::optional<double> DisplacementPump::get(Quantity setting, const Point& /*point*/) const {
  return setting == Quantity::speed ? std::optional(data_.speed) : std::nullopt;
}

void DisplacementPump::set(Quantity setting, double value, Point& /*point*/) {
  if (setting == Quantity::status) off_ = value == 0;
  if (setting == Quantity::speed) data_.speed = value;
}

const Readings* DisplacementPump::readings() const { return &kPumpReadings; }

std::optional<double> DisplacementPump::measure(Quantity quantity, const Point& point) const {
  const double rise = specific_weight_ * (point.head_to - point.head_from);
  const bool running = !off_ && data_.speed > 0;
  const double power = running ? data_.shaft_power(rise) : 0;
  switch (quantity) {
    case Quantity::speed:
      return off_ ? 0 : data_.speed;
    case Quantity::running:
      return running;
    case Quantity::flow:
      return point.flow;
    case Quantity::head_rise:
      return point.head_to - point.head_from;
    case Quantity::power:
      return power;
    case Quantity::hydraulic_power:
      return rise * point.flow;
    case Quantity::efficiency:
      return power > 0 ? rise * point.flow / power : std::nan("");
    case Quantity::npsh_available:
      return point.head_from - elevation_ - vapour_head_;
    case Quantity::npsh_required:
    case Quantity::specific_speed:
      return std::nan("");
    default:
      return std::nullopt;
  }
}

}  // namespace pipewave
