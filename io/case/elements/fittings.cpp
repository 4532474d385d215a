#include "models/pipe/fittings.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "io/case/elements/pipe.h"
#include "io/input/arena.h"
#include "models/fluid/hydraulics.h"

namespace pipewave::io {
namespace {

constexpr Key kFittingType{
    .name = "type", .about = "The kind of fitting", .keywords = fitting_names};
constexpr Key kFittingCount{"count", "How many there are", &kNumber, kNotNegative};
constexpr Key kOtherBore{"diameter", "The other bore, or a diaphragm's hole", &kLength, kPositive,
                         kUsualBore};
constexpr Key kFittingAngle{"angle", "The turn, or a cone's whole angle", &kAngle, kPositive};
constexpr Key kBendRadius{"radius", "Of a bend's axis", &kLength, kPositive};
constexpr Key kGateOpening{
    "opening",
    "A gate's lift, as a share of the bore",
    &kFraction,
    {kLeastGateOpening, 1, false, "from 12.5 to 100 %; a valve can be narrower"}};
constexpr std::array kFittingKeyList{&kFittingCount, &kOtherBore,   &kFittingAngle,
                                     &kBendRadius,   &kGateOpening, &kFittingType};
constexpr KeyTable kFittingKeys{"fitting", kFittingKeyList};

double read_area_ratio(Fields& fields, const FittingType& type, double area) {
  const double other = circle_area(fields.required(kOtherBore));
  const bool wider = type.bore == FittingType::Bore::wider;
  if (fields.ok() && (wider ? other < area : other > area)) {
    fields.error(
        kOtherBore,
        wider ? fmt::format(
                    "must be wider than the pipe; list this {} on the narrower of the two pipes",
                    type.name)
              : "must be narrower than the pipe");
  }
  return wider ? area / other : other / area;
}

double read_fitting(Fields& fields, const PipeData& pipe, double friction_factor) {
  constexpr double kElbowLoss = 1.1;
  const std::optional<std::size_t> index =
      fields.require(kFittingType) ? fields.keyword(kFittingType) : std::nullopt;
  if (!index) return 0;
  const FittingType& type = fitting_types()[*index];
  FittingSize size{.friction_factor = friction_factor};
  if (type.bore != FittingType::Bore::none)
    size.area_ratio = read_area_ratio(fields, type, pipe.bore().area);
  if (type.most_angle > 0) {
    size.angle = type.usual_angle && !fields.has(kFittingAngle) ? *type.usual_angle
                                                                : fields.required(kFittingAngle);
    if (size.angle > type.most_angle + 1e-9) {
      fields.error(kFittingAngle,
                   fmt::format("must be at most {:.0f} deg; a bare number is in radians",
                               type.most_angle * 180 / std::numbers::pi));
    }
  }
  if (type.takes_radius && fields.has(kBendRadius)) {
    size.relative_radius = fields.required(kBendRadius) / pipe.diameter;
    if (fields.ok() && size.relative_radius < 0.5)
      fields.error(kBendRadius, "must be at least half the bore; a sharp turn is an elbow");
  }
  if (type.takes_opening) size.opening = fields.quantity(kGateOpening).value_or(1);
  const double count = fields.quantity(kFittingCount).value_or(1);
  if (count != std::round(count)) fields.error(kFittingCount, "must be a whole number");
  fields.finish();
  if (!fields.ok()) return 0;
  const double loss = type.loss_of(size);
  if (size.relative_radius && loss > kElbowLoss) {
    fields.warn(kBendRadius, fmt::format("gives a loss of {:.3g}, more than an elbow's; the "
                                         "formula fails at this pipe's friction factor of {:.3g}",
                                         loss, friction_factor));
  }
  return count * loss;
}

}  // namespace

constexpr Key pipe_keys::kFittings{.name = "fittings",
                                   .about = "Local losses by name, beside loss",
                                   .keywords = fitting_names,
                                   .section = &kFittingKeys,
                                   .shape = Key::Shape::list};

double read_fittings(Fields& fields, const PipeData& pipe) {
  const Medium& medium = fields.context().model.medium;
  const double usual_velocity = fields.in_gas() ? 10 : 1;
  const double friction_factor = PipeLoss(pipe.length, pipe.bore(), pipe.friction, 0, medium)
                                     .factor(usual_velocity * pipe.bore().area)
                                     .value;
  double loss = 0;
  std::size_t index = 0;
  for (const Value& item : fields.items(pipe_keys::kFittings)) {
    Arena arena;
    const Value name = item.keyed(kFittingType.name, item.offset);
    const Value spelled_out = item.is_text() ? arena.map({&name, 1}, item.place()) : item;
    Fields fitting(fields.context(), &spelled_out, kFittingKeys,
                   {.kind = "fittings", .index = index++, .owner = &fields.subject()});
    loss += read_fitting(fitting, pipe, friction_factor);
    if (!fitting.ok()) fields.spoil();
  }
  return loss;
}

}  // namespace pipewave::io
