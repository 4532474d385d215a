#include "models/device/machines/pump.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace pipewave {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
constexpr double kRpm = std::numbers::pi / 30;
constexpr double kCasingTime = 1e-4;
/// Beyond this factor from the built-in pump's specific speed, a pump is of another kind.
constexpr double kFarFactor = 2.5;

/// In metres. A constant power that would lift more than the first is doubtful, and beyond the
/// second it faces a dead end.
constexpr double kDoubtfulHead = 2000;
constexpr double kEndlessHead = 1e5;

/// A flow below this share of the duty is none.
constexpr double kLeastShare = 1e-9;

constexpr int kRatchet = 1;  // a guard

enum Doubts : unsigned { kBackwards = 1, kOffCurve = 2, kShortOfNpsh = 4 };

double rise_of(const Point& point) { return point.head_to - point.head_from; }

/// The speed of a common motor at which this duty is most like the built-in pump's.
double likely_speed(Duty duty) {
  return kRpm * std::ranges::min({2900.0, 1450.0, 960.0, 725.0, 580.0}, {}, [&](double rpm) {
           return std::abs(std::log(specific_speed(rpm * kRpm, duty.flow, duty.head) /
                                    (1.4 * specific_speed(Impeller::radial))));
         });
}

}  // namespace

double estimated_inertia(double power, double speed) {
  const double kilowatts = power / 1000;
  const double rpm = speed / kRpm;
  return 1.5e7 * std::pow(kilowatts / (rpm * rpm * rpm), 0.9556) +
         118 * std::pow(kilowatts / rpm, 1.48);
}

Pump::Pump(PumpData data, const Medium& medium) : speed_(data.speed) {
  PumpMap map(data.catalogue);
  duty_ = {map.duty().flow * data.trim, map.duty().head * data.trim * data.trim};
  keeps_power_ = unrated_ = data.catalogue.curve && data.catalogue.curve->keeps_power();
  design_ = std::make_shared<Design>(Design{std::move(data), std::move(map), medium});
}

Dual Pump::speed(const Point& point) const {
  return drive_ == Drive::imposed ? Dual{speed_} : point.x();
}

Dual Pump::balance(const Point& point) const {
  const PumpData& data = design_->data;
  const std::optional<PumpCurve>& curve = data.catalogue.curve;
  // EPANET continues a curve past zero head, and knows no other quadrant.
  if (design_->medium.epanet && !data.transient && curve && !curve->keeps_power()) {
    const double scale = speed_ * data.trim;
    if (scale > 0 && point.flow > scale * curve->last_flow()) {
      const Tangent head = curve->head(point.flow / scale);
      return point.losing({-scale * scale * head.value, -scale * head.slope});
    }
  }
  return point.losing({}) + duty_.head * design_->map.head(speed(point), relative_flow(point));
}

double Pump::typical_flow() const { return duty_.flow * std::max(speed_, 0.1); }

// A trace, so that the flow passes a hump of the curve quickly instead of jumping.
double Pump::inertia() const { return kCasingTime * duty_.head / duty_.flow; }

void Pump::place(const Surroundings& surroundings) {
  suction_elevation_ = surroundings.from_elevation;
}

void Pump::start(Point& point, Remarks& remarks) {
  point.state[0] = speed_;
  started_ = true;
  if (!off_ && speed_ > 0) working_speed_ = speed_;
  // One that starts from rest has no duty point to judge.
  if (!off_ && speed_ > 0 && !design_->data.from_rest) judge_duty(point, remarks);
  if (!design_->data.transient) return;
  adopt_duty(point);
  // A power kept up to any flow would meet the loss of a pump at rest all but in a jump.
  constexpr double kWideRunOut = 100;
  if (unrated_) rate_at(design_->map.duty().flow, kWideRunOut * design_->map.duty().flow);
}

void Pump::judge_duty(const Point& point, Remarks& remarks) const {
  const double share = point.flow / duty_.flow;
  if (share < kLeastShare) {
    if (share > -kLeastShare) remarks.warnings.push_back(stalled("delivers nothing", point));
    return;
  }
  if (unrated_ && rise_of(point) > kDoubtfulHead && !design_->medium.fluid.gas) {
    remarks.warnings.push_back(fmt::format(
        "must lift {:.4g} m to spend its constant power on {:.3g} m3/s; give it a curve",
        rise_of(point), point.flow));
  }
}

std::string Pump::stalled(std::string_view how, const Point& point) const {
  return fmt::format("runs but {}: it faces {:.4g} m, and its shut-off head is {:.4g} m", how,
                     rise_of(point), duty_.head * design_->map.head({turning(point)}, {}).value);
}

// Every trip, start and stop passes off the curve, where the four quadrants take over.
unsigned Pump::doubts(const Point& point) const {
  constexpr double kNearWorkingSpeed = 0.9;
  const double alpha = turning(point);
  const bool passing = drive_ == Drive::coasting ||
                       (design_->data.transient && alpha < kNearWorkingSpeed * working_speed_);
  const double share = point.flow / duty_.flow;
  if (alpha <= 0 || passing || std::abs(share) < kLeastShare) return 0;
  if (share < 0) return kBackwards;
  const std::optional<PumpCurve>& curve = design_->data.catalogue.curve;
  const bool covered = !curve || curve->covers(share * design_->map.duty().flow / alpha);
  return (design_->map.borrows(alpha, share) || !covered ? kOffCurve : 0U) |
         (npsh_available(point) < npsh_required(point) ? kShortOfNpsh : 0U);
}

Doubt Pump::explain(unsigned bit, const Point& point) const {
  constexpr double kPassingSurge = 5;  // s
  if (bit == kBackwards) return {stalled("is driven backwards by the flow", point), kPassingSurge};
  if (bit == kOffCurve) {
    return {fmt::format("runs at {:.4g} m3/s, outside its curve; its head there is only an "
                        "estimate, so give the curve a row for that flow",
                        point.flow),
            kPassingSurge};
  }
  return {
      fmt::format("has {:.3g} m of NPSH available but requires {:.3g} m; it will cavitate and "
                  "fall short of its curve",
                  npsh_available(point), npsh_required(point))};
}

void Pump::rate_at(double flow, double last_flow) {
  PumpData data = design_->data;
  const Duty power = data.catalogue.curve->middle();
  data.catalogue.curve =
      PumpCurve::constant_power({flow, power.flow * power.head / flow}, last_flow);
  Pump rated(std::move(data), design_->medium);
  design_ = std::move(rated.design_);
  duty_ = rated.duty_;
}

void Pump::adopt_duty(const Point& point) {
  constexpr double kRunOutShare = 3;
  if (!unrated_ || turning(point) <= 0) return;
  const PumpCurve& curve = *design_->data.catalogue.curve;
  const double flow = point.flow / (turning(point) * design_->data.trim);
  if (!curve.covers(flow) || flow > curve.last_flow()) return;
  rate_at(flow, kRunOutShare * flow);
  unrated_ = false;
}

// Negative where it runs on the parabola below its constant power, or faces more than its shut-off.
double Pump::guard(int index, const Point& point) const {
  if (index == kRatchet) {
    if (drive_ == Drive::imposed) return 1;
    return kLeastShare + (locked_ ? -net_torque(point).value : point.state[0]);
  }
  const PumpData& data = design_->data;
  if (!unrated_ || speed_ == 0 || data.from_rest || (started_ && data.transient)) return 1;
  const double shut_off = duty_.head * design_->map.head({speed_}, {}).value;
  const double faced = rise_of(point);
  if (faced > shut_off * (1 + 1e-6)) return faced < kEndlessHead ? -1 : 1;
  const double flow = point.flow / (speed_ * data.trim);
  const Duty duty = design_->map.duty();
  return data.catalogue.curve->covers(flow) || flow * kEndlessHead < duty.flow * duty.head ? 1 : -1;
}

void Pump::cross(int index, Point& point) {
  if (index == kRatchet) {
    locked_ = !locked_;
    point.state[0] = 0;
    return;
  }
  rate_at(design_->map.duty().flow / 4, design_->data.catalogue.curve->last_flow());
}

void Pump::expect(Quantity setting, Remarks& remarks) {
  if (setting == Quantity::status) return;
  if (setting != Quantity::speed && !run_down_time_) prepare_rotor(remarks);
  const double own = rated_specific_speed();
  if (std::exchange(data_judged_, true) || !design_->map.built_in()) return;
  const Impeller impeller = design_->data.catalogue.impeller;
  const double theirs = specific_speed(impeller);
  const std::string_view name = kImpellers.at(static_cast<std::size_t>(impeller));
  if (own > kFarFactor * theirs || own < theirs / kFarFactor) {
    remarks.warnings.push_back(fmt::format(
        "has a specific speed of {:.0f}, far from the {:.0f} of the built-in {} pump that "
        "continues its curve; give four_quadrant data for a pump of its kind",
        own, theirs, name));
  } else if (design_->data.impeller_guessed && impeller != Impeller::radial) {
    remarks.notes.push_back(
        fmt::format("has a specific speed of {:.0f}, so the built-in {} pump continues its curve; "
                    "if reverse flow matters, try another impeller too",
                    own, name));
  }
}

void Pump::prepare_rotor(Remarks& remarks) {
  const PumpData& data = design_->data;
  const double efficiency = design_->map.efficiency().value_or(kAssumedEfficiency);
  const double rated = data.rated_speed.value_or(likely_speed(duty_));
  const double shaft = hydraulic_power(duty_.flow, duty_.head) / efficiency;
  const double inertia = data.inertia.value_or(estimated_inertia(shaft, rated));
  run_down_time_ = inertia * rated * rated / shaft;
  std::vector<std::string> guesses;
  const auto guess = [&](const std::string& key, const std::string& text) {
    guesses.push_back(fmt::format("{} {}", key, text));
    remarks.estimates.push_back({key, text});
  };
  if (!design_->map.efficiency()) guess("efficiency", fmt::format("{:g} %", 100 * efficiency));
  if (!data.rated_speed) guess("rated_speed", fmt::format("{:.0f} rpm", rated / kRpm));
  if (!data.inertia) guess("inertia", fmt::format("{:.3g} kg*m2", inertia));
  if (guesses.empty()) return;
  remarks.notes.push_back(
      fmt::format("has its rotor estimated: {}; try a range, or give the maker's values",
                  fmt::join(guesses, ", ")));
}

Dual Pump::net_torque(const Point& point) const {
  Dual torque = -design_->map.torque(point.x(), relative_flow(point));
  if (drive_ == Drive::motor) {
    torque = torque + chain(design_->data.motor_torque.at(point.state[0]), point.x());
  }
  return torque;
}

Dual Pump::rate(int /*state*/, const Point& point) const {
  if (drive_ == Drive::imposed || locked_) return {};
  return (1 / run_down_time_.value()) * net_torque(point);
}

std::optional<double> Pump::get(Quantity setting, const Point& point) const {
  const bool known = setting == Quantity::speed || setting == Quantity::trip ||
                     (setting == Quantity::start && !design_->data.motor_torque.empty());
  return known ? std::optional(speed(point).value) : std::nullopt;
}

void Pump::set(Quantity setting, double value, Point& point) {
  if (setting == Quantity::status) {
    off_ = value == 0;
  } else if (setting == Quantity::speed) {
    drive_ = Drive::imposed;
    locked_ = false;
    speed_ = value;
  } else {
    point.state[0] = turning(point);
    if (setting == Quantity::trip) adopt_duty(point);
    drive_ = setting == Quantity::trip ? Drive::coasting : Drive::motor;
  }
}

double Pump::hydraulic_power(double flow, double head) const {
  return design_->medium.specific_weight() * flow * head;
}

double Pump::power(const Point& point) const {
  if (off_ || speed(point).value == 0) return 0;
  return speed(point).value * design_->map.torque(speed(point), relative_flow(point)).value *
         hydraulic_power(duty_.flow, duty_.head) / design_->map.efficiency().value_or(kUnknown);
}

double Pump::npsh_available(const Point& point) const {
  return point.head_from - suction_elevation_ - design_->medium.vapour_head();
}

// Trimming leaves the impeller's eye, and so its need, as it was.
double Pump::npsh_required(const Point& point) const {
  const Curve& required = design_->data.npsh_required;
  const double alpha = turning(point);
  if (required.empty() || alpha <= 0) return kUnknown;
  return alpha * alpha * required(point.flow / alpha);
}

double Pump::rated_specific_speed() const {
  return specific_speed(design_->data.rated_speed.value_or(kUnknown), duty_.flow, duty_.head);
}

std::optional<double> Pump::measure(Quantity quantity, const Point& point) const {
  switch (quantity) {
    case Quantity::speed:
      return turning(point);
    case Quantity::running:
      return !off_ && (drive_ == Drive::motor || (drive_ == Drive::imposed && speed_ > 0));
    case Quantity::flow:
      return point.flow;
    case Quantity::head_rise:
      return rise_of(point);
    case Quantity::power:
      return power(point);
    case Quantity::hydraulic_power:
      return hydraulic_power(point.flow, rise_of(point));
    case Quantity::efficiency:
      return power(point) > 0 ? hydraulic_power(point.flow, rise_of(point)) / power(point)
                              : kUnknown;
    case Quantity::npsh_available:
      return npsh_available(point);
    case Quantity::npsh_required:
      return turning(point) > 0 || design_->data.npsh_required.empty() ? npsh_required(point) : 0;
    case Quantity::specific_speed:
      return rated_specific_speed();
    default:
      return std::nullopt;
  }
}

}  // namespace pipewave
