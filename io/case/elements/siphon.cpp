#include "models/pipe/siphon.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "io/case/elements/pipe.h"

namespace pipewave::io {
namespace {

constexpr Key kCrestDistance{"distance", "From the `from` node, along the pipe", &kLength,
                             kPositive};
constexpr Key kCrestLoss{"loss", "The part of the local losses before the crest", &kNumber,
                         kNotNegative};
constexpr std::array kCrestKeyList{&kCrestLoss, &kCrestDistance, &kElevation};
constexpr KeyTable kCrestKeys{"crest", kCrestKeyList};

constexpr Key kInlet{"inlet", "Elevation of the mouth", &kLength, {}, kUsualLevel};
constexpr Key kCrest{.name = "crest", .about = "The highest point", .section = &kCrestKeys};
constexpr Key kPrimed{
    .name = "primed", .about = "Whether it starts full", .keywords = words<kFlags>};
constexpr Key kVacuumLimit{"vacuum_limit", "The vacuum at the crest that breaks it", &kPressure,
                           kPositive, kUsualPressure};
constexpr auto kSiphonKeys = extended(pipe_keys::kKeys, &kInlet, &kPrimed, &kVacuumLimit, &kCrest);

/// Reads the crest, and makes it a corner of the pipe's profile. False after a mistake.
bool read_crest(Fields fields, PipeData& pipe, SiphonData& siphon) {
  const double distance = siphon.crest_distance = fields.required(kCrestDistance);
  const double elevation = siphon.crest_elevation = fields.required(kElevation);
  siphon.crest_loss = fields.quantity_or(kCrestLoss, 0);
  if (!fields.ok()) return false;
  if (distance >= pipe.length) {
    fields.error(kCrestDistance,
                 fmt::format("is {:g} m, but the siphon is {:g} m long", distance, pipe.length));
  }
  if (siphon.crest_loss > pipe.loss + 1e-9) {
    fields.error(kCrestLoss,
                 fmt::format("is {:g}, but it is a part of the siphon's own loss, which is {:g}",
                             siphon.crest_loss, pipe.loss));
  }
  std::vector<Curve::Knot> knots = pipe.profile.knots();
  if (std::ranges::any_of(knots,
                          [&](const Curve::Knot& knot) { return knot.y > elevation + 1e-9; })) {
    fields.error(kElevation, "is below a point of the profile; the crest is the highest point");
  }
  std::erase_if(knots, [&](const Curve::Knot& knot) { return std::abs(knot.x - distance) < 1e-9; });
  knots.insert(std::ranges::upper_bound(knots, distance, {}, &Curve::Knot::x),
               {distance, elevation});
  pipe.profile = Curve(std::move(knots));
  return fields.ok();
}

void read_siphon(Fields& fields, Link& link) {
  const Medium& medium = fields.context().model.medium;
  PipeData pipe = read_pipe_data(fields, link);
  SiphonData siphon{.inlet = fields.quantity(kInlet),
                    .vacuum_limit = -medium.vapour_head(),
                    .primed = fields.flag(kPrimed, true)};
  if (const std::optional<double> limit = fields.quantity(kVacuumLimit)) {
    if (*limit > medium.atmospheric_pressure)
      fields.error(kVacuumLimit, "is beyond a perfect vacuum");
    siphon.vacuum_limit = *limit / medium.specific_weight();
  }
  if (!fields.require(kCrest) || !fields.ok() || !read_crest(fields.section(kCrest), pipe, siphon))
    return;
  if (siphon.inlet >= siphon.crest_elevation) {
    fields.error(kInlet, fmt::format("must lie below the crest at {:g} m", siphon.crest_elevation));
  }
  link.device = std::make_unique<Siphon>(std::move(pipe), siphon, medium);
}

}  // namespace

extern constexpr ElementType<Link> kSiphonType{{"siphon", kSiphonKeys}, read_siphon};

}  // namespace pipewave::io
