#include "models/pipe/siphon.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace pipewave {
namespace {

enum Guard : int { kMouth, kCrest };

constexpr std::array<Reading, 1> kFacts{{{Quantity::crest_pressure, "crest_pressure", "Pa",
                                          "static gauge pressure at the crest at t = 0"}}};
constexpr Readings kReadings{.kind = "siphon", .facts = kFacts};

}  // namespace

Siphon::Siphon(PipeData pipe, const SiphonData& siphon, const Medium& medium)
    : Cloned(std::move(pipe), medium),
      siphon_(siphon),
      specific_weight_(medium.specific_weight()),
      primed_(siphon.primed) {}

void Siphon::place(const Surroundings& surroundings) {
  Pipe::place(surroundings);
  std::vector<Curve::Knot> knots = data().profile.knots();
  if (knots.front().x > 0) knots.insert(knots.begin(), {0, surroundings.from_elevation});
  if (knots.back().x < data().length) knots.push_back({data().length, surroundings.to_elevation});
  axis_ = Curve(std::move(knots));
  siphon_.inlet =
      siphon_.inlet.value_or(std::min(surroundings.from_elevation, siphon_.crest_elevation));
}

Dual Siphon::balance(const Point& point) const {
  return primed_ ? Pipe::balance(point) : point.carrying(0);
}

// Friction and inertia take their head evenly; the local losses lie before or beyond the crest.
double Siphon::head_along(double distance, const Point& point) const {
  const bool before = distance <= siphon_.crest_distance;
  if (!primed_) {
    return std::max(before ? point.head_from : point.head_to, axis_(distance));
  }
  const double local = local_loss(point.flow);
  const double early = std::copysign(siphon_.crest_loss * velocity_head(point.flow), point.flow);
  const double passed = before ? early * distance / siphon_.crest_distance
                               : std::lerp(early, local,
                                           (distance - siphon_.crest_distance) /
                                               (data().length - siphon_.crest_distance));
  return point.head_from - passed -
         (point.head_from - point.head_to - local) * distance / data().length;
}

double Siphon::crest_pressure(const Point& point) const {
  return head_along(siphon_.crest_distance, point) - siphon_.crest_elevation -
         velocity_head(point.flow);
}

double Siphon::guard(int index, const Point& point) const {
  const double above_crest = point.head_from - siphon_.crest_elevation;
  if (!primed_) return index == kCrest ? -above_crest - kLiftingHead / 2 : 1;
  // While its water tops the crest, it would prime as soon as it broke.
  return std::max(above_crest + kLiftingHead, index == kMouth
                                                  ? point.head_from - siphon_.inlet.value()
                                                  : crest_pressure(point) + siphon_.vacuum_limit);
}

void Siphon::cross(int index, Point& point) {
  breaking_pressure_ =
      primed_ && index == kCrest ? std::optional(crest_pressure(point)) : std::nullopt;
  primed_ = !primed_;
}

void Siphon::start(Point& point, Remarks& remarks) {
  if (primed_ || !siphon_.primed) return;
  remarks.warnings.push_back(
      breaking_pressure_
          ? fmt::format("breaks at once and carries nothing: its crest would stand at a vacuum of "
                        "{:.4g} m, beyond the limit of {:.4g} m (by default that of cavitation, at "
                        "vapour pressure)",
                        -*breaking_pressure_, siphon_.vacuum_limit)
          : fmt::format("breaks at once and carries nothing: its mouth at {:.6g} m is uncovered, "
                        "with a head of {:.6g} m",
                        *siphon_.inlet, point.head_from));
}

const Readings* Siphon::readings() const { return &kReadings; }

std::optional<double> Siphon::measure(Quantity quantity, const Point& point) const {
  if (quantity != Quantity::crest_pressure) return std::nullopt;
  return specific_weight_ * crest_pressure(point);
}

}  // namespace pipewave
