#include <fmt/format.h>

#include <vector>

#include <algorithm>
#include "io/case/condition.h"
#include "io/case/registry.h"
#include "io/case/sections.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

// Each in the order of its enumeration in Analysis.
constexpr std::array<std::string_view, 4> kTypes{"steady", "water_hammer", "rigid_column",
                                                 "extended_period"};
constexpr std::array<std::string_view, 4> kFrictions{"steady", "quasi_steady", "unsteady",
                                                     "brunone"};
constexpr std::array<std::string_view, 3> kCavitations{"vapour", "gas", "none"};

constexpr std::array<std::string_view, 2> kStarts{"steady", "rest"};

constexpr Key kAnalysisType{.name = "type", .about = "What to solve", .keywords = words<kTypes>};
constexpr std::array<std::string_view, 1> kAuto{"auto"};
constexpr std::array<std::string_view, 1> kNone{"none"};
constexpr Key kDuration{.name = "duration",
                        .about = "How long the run lasts; auto runs water hammer past its extremes",
                        .measure = &kTime,
                        .range = kPositive,
                        .keywords = words<kAuto>};
constexpr Key kAccuracy{
    .name = "accuracy",
    .about = "The error wanted in the extremes, as a share of the largest swing",
    .measure = &kFraction,
    .range = {.low = 0,
              .high = 0.5,
              .excludes_low = true,
              .wording = "above 0 and at most 0.5 (50 %)"},
    .keywords = words<kNone>};
constexpr Key kTimeStep{"time_step", "The step; chosen if absent", &kTime, kPositive};
constexpr Key kSpeedTolerance{"wave_speed_tolerance",
                              "How far a wave speed may be adjusted to fit the grid",
                              &kFraction,
                              kZeroToOne,
                              {.high = 0.5}};
constexpr Key kFriction{
    .name = "friction", .about = "How friction follows the flow", .keywords = words<kFrictions>};
constexpr Key kDemands{
    .name = "demands", .about = "How demands follow the pressure", .keywords = words<kDemandLaws>};
constexpr Key kCavitation{
    .name = "cavitation", .about = "The model of cavities", .keywords = words<kCavitations>};
constexpr Key kVoidFraction{"void_fraction",
                            "Share of free gas at atmospheric pressure",
                            &kFraction,
                            {0, 1, true},
                            {.high = 0.02}};
constexpr Key kStopWhen{
    .name = "stop_when", .about = "A condition that ends the run", .section = &kConditionKeys};
constexpr Key kTolerance{
    "tolerance", "The integrator's relative error in one step", &kFraction, {1e-10, 1e-2}};
constexpr Key kPipeInertia{.name = "inertia",
                           .about = "Whether the water in pipes has inertia",
                           .keywords = words<kFlags>};
constexpr Key kStart{.name = "start", .about = "The state at t = 0", .keywords = words<kStarts>};
constexpr Key kStartAt{"start_at", "The time of the extended period whose state is the start",
                       &kTime, kNotNegative};
constexpr std::array kHammerKeys{&kTimeStep,   &kSpeedTolerance, &kFriction,
                                 &kCavitation, &kVoidFraction,   &kAccuracy};
constexpr std::array kColumnKeys{&kTolerance, &kPipeInertia, &kStart};
constexpr auto kTransientKeys =
    extended(kHammerKeys, &kTolerance, &kPipeInertia, &kStart, &kStopWhen, &kDuration, &kDemands);
constexpr auto kKeyList = extended(kTransientKeys, &kStartAt, &kAnalysisType);
constexpr KeyTable kKeys{"analysis", kKeyList};

void read_accuracy(Fields& fields, Numerics& numerics) {
  if (fields.says(kAccuracy)) return;
  const std::optional<double> share = fields.quantity(kAccuracy);
  if (!share && numerics.time_step) return;
  numerics.accuracy = {.share = share.value_or(Accuracy().share),
                       .given = share.has_value(),
                       .refines = !numerics.time_step};
}

void read_water_hammer(Fields& fields, Analysis& analysis) {
  Numerics& numerics = fields.context().model.numerics;
  analysis.finds_duration = fields.says(kDuration);
  analysis.duration = analysis.finds_duration ? kUnbounded : fields.required(kDuration);
  numerics.time_step = fields.quantity(kTimeStep);
  read_accuracy(fields, numerics);
  if (fields.ok() && numerics.time_step > analysis.duration) {
    fields.error(kTimeStep, fmt::format("is {:g} s, longer than the duration of {:g} s",
                                        *numerics.time_step, analysis.duration));
  }
  numerics.wave_speed_tolerance =
      fields.quantity_or(kSpeedTolerance, numerics.wave_speed_tolerance);
  analysis.friction = fields.keyword(kFriction, analysis.friction);
  analysis.demands = fields.keyword(kDemands, Analysis::Demands::orifice);
  analysis.cavitation = fields.keyword(kCavitation, analysis.cavitation);
  if (analysis.cavitation == Analysis::Cavitation::gas) {
    analysis.void_fraction = fields.quantity_or(kVoidFraction, analysis.void_fraction);
  } else if (fields.ok()) {
    fields.reject(kVoidFraction, "without cavitation: gas");
  }
}

void read_rigid_column(Fields& fields, Analysis& analysis) {
  Numerics& numerics = fields.context().model.numerics;
  analysis.duration = fields.required(kDuration);
  numerics.tolerance = fields.quantity_or(kTolerance, numerics.tolerance);
  analysis.inertia = fields.flag(kPipeInertia, !fields.in_gas());
  analysis.from_rest = fields.keyword(kStart) == 1;
  analysis.demands = fields.keyword(kDemands, Analysis::Demands::fixed);
  if (fields.in_gas() && analysis.inertia)
    fields.error(kPipeInertia, "must be false for a gas, which does not move as a rigid column");
  if (fields.in_gas() && analysis.demands != Analysis::Demands::fixed)
    fields.error(kDemands, "must be fixed for a gas; lead an orifice to an outlet instead");
  if (analysis.from_rest && !analysis.inertia) {
    fields.error(kStart,
                 "cannot be rest with inertia: false, under which every flow is steady at once");
  }
}

void read_extended_period(Fields& fields, Analysis& analysis) {
  Numerics& numerics = fields.context().model.numerics;
  analysis.duration =
      whole_seconds(fields, kDuration).value_or(fields.context().model.operation.times.duration);
  if (analysis.duration == 0) fields.require(kDuration, "because the network gives none");
  numerics.time_step = whole_seconds(fields, kTimeStep);
}

/// Refuses the keys that belong to another analysis.
void reject_all(Fields& fields, std::span<const Key* const> keys, std::string_view owner) {
  for (const Key* key : keys) fields.reject(*key, fmt::format("unless the type is {}", owner));
}

/// A transient case may be switched to steady on purpose. With no type, it is likelier a slip.
void report_unused(Fields& top, Fields& fields) {
  fields.check_all();
  std::vector<std::string_view> unused;
  for (const Key* key : kTransientKeys) {
    if (fields.has(*key)) unused.push_back(key->name);
  }
  if (top.has(kEvents) && !std::ranges::all_of(top.peek(kEvents)->children(), is_at_start))
    unused.push_back(kEvents.name);
  if (unused.empty()) return;
  Context& context = top.context();
  const std::string cause = fmt::format(" is steady, so it does not use {}", listed(unused));
  const Place place =
      top.has(kAnalysis) ? fields.place(kAnalysisType) : top.peek(kEvents)->key_place();
  if (fields.has(kAnalysisType) && unused.front() != kEvents.name) {
    context.notes.add(place, "the analysis", cause);
  } else {
    context.warnings.add(
        place, "the analysis",
        cause + "; a transient needs analysis: {type: water_hammer, duration: ...}");
  }
}

}  // namespace

constexpr Key kAnalysis{.name = "analysis", .about = "What to solve, and how", .section = &kKeys};

void read_analysis(Fields& top) {
  Analysis& analysis = top.context().model.analysis;
  Fields fields = top.section(kAnalysis);
  analysis.type = fields.keyword(kAnalysisType, analysis.type);
  analysis.start_at = whole_seconds(fields, kStartAt).value_or(0);
  if (analysis.type == Analysis::Type::steady) {
    report_unused(top, fields);
    return;
  }
  if (fields.in_gas() && analysis.type != Analysis::Type::rigid_column) {
    fields.error(kAnalysisType, fmt::format("{} assumes a liquid, whose density barely changes; a "
                                            "gas runs in steady or rigid_column",
                                            name_of(analysis.type)));
    top.context().errors.throw_if_any();
  }
  if (analysis.type != Analysis::Type::water_hammer && fields.says(kDuration)) {
    fields.error(kDuration,
                 "can be auto only in water_hammer; give a time, and stop_when to end sooner");
    top.context().errors.throw_if_any();
  }
  if (analysis.type == Analysis::Type::water_hammer) {
    read_water_hammer(fields, analysis);
    reject_all(fields, kColumnKeys, "rigid_column");
  } else if (analysis.type == Analysis::Type::extended_period) {
    read_extended_period(fields, analysis);
  } else {
    read_rigid_column(fields, analysis);
    reject_all(fields, kHammerKeys, "water_hammer");
  }
  top.context().stop_when = fields.value(kStopWhen);
  fields.finish();
}

void read_stop(Fields& top) {
  Context& context = top.context();
  if (context.stop_when == nullptr) return;
  context.model.analysis.stop_when =
      read_condition(Fields(context, context.stop_when, kConditionKeys, {kStopWhen.name}));
}

}  // namespace pipewave::io
