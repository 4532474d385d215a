#include "models/device/valves/regulating_valve.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <fmt/format.h>
#include "models/fluid/hydraulics.h"

namespace pipewave {
namespace {

enum Guard : int { kReversal, kTravel };
enum Doubts : unsigned { kFar = 1, kOff = 2 };
/// The errors at which a moving valve leaves its seat, and its other stop. The first is a pilot's
/// dead band, without which it would follow a setting into a dead end in endless sips.
constexpr double kLiftingError = 3e-3;
constexpr double kLeastError = 1e-6;
/// It is on its seat within this share of its travel.
constexpr double kSeatedOpening = 1e-12;
constexpr double kNearSeat = 1e-3;
/// A bore of more than this many times its pipes' area is wider than any flow of theirs needs.
constexpr double kWidestUseful = 4;
/// A store's head cannot be held exactly, for then nothing would set its flow. It gives by this
/// many metres at 1 m/s.
constexpr double kDroop = 1e-3;
/// Near its setting it takes at least this many seconds to respond, so that it does not hunt.
constexpr double kLeastResponseTime = 4;
/// A setting is far from met beyond this share of it, and this many metres.
constexpr double kFarShare = 0.2;
constexpr double kFarHead = 5;
/// It is off at this share of that.
constexpr double kOffShare = 0.02;

}  // namespace

RegulatingValve::RegulatingValve(const RegulatingValveData& data)
    : data_(data),
      drive_(data.regulating ? Drive::ideal : Drive::held),
      posture_(data.regulating ? Posture::active : Posture::open) {}

void RegulatingValve::place(const Surroundings& surroundings) {
  elevation_ =
      data_.kind == Kind::reducing ? surroundings.to_elevation : surroundings.from_elevation;
  useful_share_ = std::min(1.0, kWidestUseful * surroundings.pipe_area / data_.area);
  shut_opening_ = kShutShare * useful_share_;
  holds_store_ =
      data_.kind == Kind::reducing ? surroundings.store_at_to : surroundings.store_at_from;
}

bool RegulatingValve::rations() const {
  return data_.kind != Kind::reducing || (started_ && data_.drive == Drive::moving);
}

Dual RegulatingValve::excess(const Point& point) const {
  if (data_.kind == Kind::flow) return point.q() - data_.setting;
  const double target = elevation_ + data_.setting / data_.specific_weight;
  return (data_.kind == Kind::reducing ? point.to() - target : -(point.from() - target)) +
         droop_ * (point.q() - starting_flow_);
}

// τ·√ΔH = τ·√ζ·√R·Q holds on the seat too.
Dual RegulatingValve::moving_balance(const Point& point) const {
  const double small = kNearSeat * useful_share_;
  const Dual opening = point.state[0] >= 0 ? point.x() : Dual{};
  const Dual drop = point.from() - point.to();
  // A reverse drop only shuts it, and must not look as if less opening would cure it.
  const bool backward = drop.value < 0 && data_.kind != Kind::flow && opening.value < small;
  const Dual driven = (backward ? Dual{small} : opening) * chain(signed_root(drop.value), drop);
  Dual contraction{std::sqrt(data_.loss)};
  if (data_.loss == 0 && opening.value < 1) contraction = -opening + 1;
  const Dual passed = std::sqrt(data_.unit_resistance) * contraction * point.q();
  return root_balance(driven, passed, {small}) / (opening * opening + small * small);
}

Dual RegulatingValve::balance(const Point& point) const {
  if (posture() == Posture::closed) return point.carrying(0);
  if (drive_ == Drive::ideal && posture_ == Posture::active) return -excess(point);
  if (posture_ == Posture::open && data_.loss == 0 && (!started_ || data_.drive == Drive::ideal)) {
    return point.losing({kLosslessSlope * point.flow, kLosslessSlope});
  }
  if (drive_ == Drive::moving && posture_ == Posture::active) return moving_balance(point);
  const double root = root_loss(data_.loss, drive_ == Drive::held ? opening_ : 1).value;
  return point.losing(square_law(data_.unit_resistance * root * root, point.flow));
}

double RegulatingValve::typical_flow() const {
  return typical_flow_through(20 * data_.unit_resistance / (useful_share_ * useful_share_));
}

std::optional<double> RegulatingValve::resistance() const {
  if (!started_ || data_.drive != Drive::held) return std::nullopt;
  if (posture_ == Posture::closed) return std::numeric_limits<double>::infinity();
  return data_.unit_resistance * std::pow(root_loss(data_.loss, opening_).value, 2);
}

void RegulatingValve::engage(Drive drive, double opening, Point& point) {
  drive_ = drive;
  opening_ = point.state[0] = opening;
  blocked_ = false;
  const bool shut = drive == Drive::held ? opening < shut_opening_ : opening <= 0;
  posture_ = shut ? Posture::closed : (opening < 1 ? Posture::active : Posture::open);
}

void RegulatingValve::start(Point& point, Remarks& /*remarks*/) {
  started_ = true;
  if (holds_store_ && data_.drive == Drive::ideal) {
    starting_flow_ = point.flow;
    droop_ = kDroop / std::max(point.flow, 3 * typical_flow());
  }
  if (const double opening = opening_at(point); opening > 0) {
    shut_opening_ = std::min(shut_opening_, 1e-3 * opening);
  }
  if (drive_ != Drive::ideal || data_.drive == Drive::ideal) return;
  // One that an event will open must not be held shut.
  engage(data_.drive, off_ && data_.drive == Drive::held ? 1 : opening_at(point), point);
}

void RegulatingValve::expect(Quantity setting, Remarks& remarks) {
  if (setting != Quantity::setting || data_.drive != Drive::held) return;
  remarks.warnings.emplace_back(
      "holds its opening in water hammer, so a new setting does nothing; give it a stroke_time");
}

Dual RegulatingValve::error(const Point& point) const {
  if (data_.kind == Kind::flow)
    return (1 / (data_.setting + 0.01 * typical_flow())) * excess(point);
  constexpr double kLeastDrop = 2;
  const Dual drop = point.from() - point.to();
  const double size = std::hypot(drop.value, kLeastDrop);
  // Just off the seat, that slope would lead Newton's method to an endless drop and no opening.
  const bool lifting = point.state[0] >= 0 && point.state[0] < kNearSeat * useful_share_;
  return excess(point) / chain({size, lifting ? 0 : drop.value / size}, drop);
}

// The rate is a share of the opening, so the loop's gain is alike at every opening. A large error
// adds haste, up to the full stroke.
Dual RegulatingValve::urge(const Point& point) const {
  const Dual share = error(point);
  const double calm = 1 / std::max(data_.stroke_time / 4, kLeastResponseTime);
  const double haste =
      20 * std::abs(share.value) / std::max(data_.stroke_time, 2 * kLeastResponseTime);
  const Dual opening = point.state[0] > 0 ? point.x() : Dual{};
  const Dual rate = -(opening + 0.01 * useful_share_) *
                    chain({(calm + haste) * share.value, calm + 2 * haste}, share);
  const Dual fastest =
      (1 / data_.stroke_time) * (opening.value > useful_share_ && opening.value < 1
                                     ? opening
                                     : Dual{opening.value < 1 ? useful_share_ : 1});
  return std::abs(rate.value) < fastest.value ? rate : std::copysign(1, rate.value) * fastest;
}

Dual RegulatingValve::rate(int /*state*/, const Point& point) const {
  return drive_ == Drive::moving && posture_ == Posture::active ? urge(point) : Dual{};
}

double RegulatingValve::ideal_guard(int index, const Point& point) const {
  const double drop = point.head_from - point.head_to;
  if (posture_ == Posture::closed) {
    return index == kReversal ? std::max(-drop, excess(point).value) + kLiftingHead : 1;
  }
  if (index == kReversal) return data_.kind == Kind::flow ? 1 : point.flow + kSeatingFlow;
  if (posture_ == Posture::open)
    return (data_.kind == Kind::flow ? kSeatingFlow : kLiftingHead) - excess(point).value;
  const double open_loss = data_.loss > 0
                               ? square_law(data_.loss * data_.unit_resistance, point.flow).value
                               : kLosslessSlope * point.flow;
  return drop - open_loss + kLiftingHead;
}

double RegulatingValve::moving_guard(int index, const Point& point) const {
  const bool one_way = data_.kind != Kind::flow;
  const double drop = point.head_from - point.head_to;
  const double opening = point.state[0];
  if (index == kReversal) {
    if (blocked_) return kLiftingHead - drop;
    return one_way ? point.flow + kSeatingFlow : 1;
  }
  const double share = error(point).value;
  if (posture_ == Posture::open) return kLeastError - share;
  if (posture_ == Posture::closed) {
    return std::max(kLiftingError + share, one_way ? kLiftingHead - drop : -1);
  }
  const double off_seat = std::max(opening - kSeatedOpening * useful_share_, -kLeastError - share);
  return std::min(std::max(1 - opening, share), off_seat);
}

double RegulatingValve::guard(int index, const Point& point) const {
  if (drive_ == Drive::held) return 1;
  return drive_ == Drive::ideal ? ideal_guard(index, point) : moving_guard(index, point);
}

void RegulatingValve::cross(int index, Point& point) {
  if (drive_ == Drive::moving) {
    if (index == kReversal) {
      blocked_ = !blocked_;
    } else if (posture_ == Posture::active) {
      posture_ = point.state[0] > 0.5 ? Posture::open : Posture::closed;
      point.state[0] = posture_ == Posture::open ? 1 : 0;
    } else {
      posture_ = Posture::active;
    }
  } else if (index == kTravel) {
    posture_ = posture_ == Posture::open ? Posture::active : Posture::open;
  } else if (posture_ == Posture::closed) {
    // It regulates if the setting lies between the two heads.
    posture_ =
        excess(point).value + point.head_from - point.head_to > 0 ? Posture::active : Posture::open;
  } else {
    posture_ = Posture::closed;
  }
}

Notice RegulatingValve::notice(int /*previous_mode*/) const {
  constexpr std::array<std::string_view, 3> kWords{"valve_closed", "valve_open", "valve_active"};
  return {kWords.at(mode())};
}

std::optional<double> RegulatingValve::get(Quantity setting, const Point& point) const {
  if (setting == Quantity::opening) return opening_at(point);
  if (setting == Quantity::regulating) return data_.regulating ? 1 : 0;
  return setting == Quantity::setting ? std::optional(data_.setting) : std::nullopt;
}

void RegulatingValve::set(Quantity setting, double value, Point& point) {
  if (setting == Quantity::status) {
    off_ = value == 0;
  } else if (setting == Quantity::opening || (setting == Quantity::regulating && value == 0)) {
    data_.regulating = false;
    engage(Drive::held, setting == Quantity::opening ? value : 1, point);
  } else {
    if (setting == Quantity::setting) data_.setting = value;
    data_.regulating = true;
    if (drive_ == Drive::held) engage(started_ ? data_.drive : Drive::ideal, opening_, point);
  }
}

const Readings* RegulatingValve::readings() const { return &kValveReadings; }

std::optional<double> RegulatingValve::measure(Quantity quantity, const Point& point) const {
  return quantity == Quantity::opening ? std::optional(opening_at(point)) : std::nullopt;
}

double RegulatingValve::opening_at(const Point& point) const {
  if (drive_ == Drive::held) return opening_;
  if (posture_ == Posture::closed) return 0;
  if (drive_ == Drive::moving) return std::clamp(point.state[0], 0.0, 1.0);
  if (posture_ == Posture::open) return 1;
  if (point.flow <= kSeatingFlow) return 0;
  const double root =
      std::sqrt(std::max(point.head_from - point.head_to, 0.0) / data_.unit_resistance) /
      point.flow;
  return data_.loss > 0 ? std::min(std::sqrt(data_.loss) / root, 1.0) : 1 / (1 + root);
}

// Only where moving would help: it can throttle what flows, or open to a drop that it holds back.
unsigned RegulatingValve::doubts(const Point& point) const {
  if (!data_.regulating || off_) return 0;
  const double past = excess(point).value;
  const double drop = point.head_from - point.head_to;
  const bool would_move =
      past > 0 ? point.flow > kSeatingFlow : opening_ < 1 && drop > kOffShare * kFarHead;
  const double far = data_.kind == Kind::flow
                         ? std::max(kFarShare * data_.setting, 0.01 * typical_flow())
                         : std::max(kFarShare * data_.setting / data_.specific_weight, kFarHead);
  if (!would_move || std::abs(past) < kOffShare * far) return 0;
  return std::abs(past) > far && (past > 0 || drop > kFarHead) ? kFar : kOff;
}

Doubt RegulatingValve::explain(unsigned bit, const Point& point) const {
  // A real one answers a gross error within seconds, and trims a small one within a minute.
  const double patience = bit == kFar ? 5 : 60;
  return {fmt::format("is {:.3g} {} from its setting, but holds its opening in water hammer; give "
                      "it a stroke_time to let it regulate",
                      std::abs(excess(point).value), data_.kind == Kind::flow ? "m3/s" : "m"),
          patience};
}

}  // namespace pipewave
