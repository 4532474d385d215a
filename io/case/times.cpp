// What the elements of a network refer to: its times, its patterns and its model of demand.
#include <fmt/format.h>

#include <cmath>

#include "io/case/registry.h"
#include "io/case/sections.h"

namespace pipewave::io {
namespace {

constexpr Key kDuration{"duration", "Of an extended period that gives none", &kTime, kNotNegative};
constexpr Key kTimeStep{"time_step", "The longest step between two steady states", &kTime,
                        kPositive};
constexpr Key kPatternStep{"pattern_step", "How long each multiplier holds", &kTime, kPositive};
constexpr Key kPatternStart{"pattern_start", "How far into the patterns the run begins", &kTime,
                            kNotNegative};
constexpr Key kReportStep{"report_step", "A state is solved at each multiple of this", &kTime,
                          kPositive};
constexpr Key kRuleStep{"rule_step", "The time between two tests of the rules", &kTime, kPositive};
constexpr Key kStartClock{"start_clock", "The time of day at the start", &kTime, kNotNegative};
constexpr std::array kTimeKeyList{&kTimeStep, &kPatternStep, &kPatternStart, &kReportStep,
                                  &kRuleStep, &kStartClock,  &kDuration};
constexpr KeyTable kTimeKeys{"times", kTimeKeyList};

constexpr Key kLeastPressure{"min_pressure", "At or below this, nothing is delivered", &kPressure};
constexpr Key kFullPressure{
    "full_pressure", "From this on, the whole demand is delivered", &kPressure, {}, kUsualPressure};
constexpr Key kExponent{"exponent", "The power of the pressure between them", &kNumber, {0.05, 5}};
constexpr std::array kDrivenKeyList{&kExponent, &kLeastPressure, &kFullPressure};
constexpr KeyTable kDrivenKeys{"pressure_driven", kDrivenKeyList};

constexpr Key kMultiplier{"multiplier", "One value of a pattern", &kFraction};

void read_clock(Fields fields) {
  Model& model = fields.context().model;
  Times& times = model.operation.times;
  times.duration = whole_seconds(fields, kDuration).value_or(0);
  times.time_step = whole_seconds(fields, kTimeStep).value_or(kHour);
  times.pattern_step = whole_seconds(fields, kPatternStep).value_or(kHour);
  times.pattern_start = whole_seconds(fields, kPatternStart).value_or(0);
  times.report_step = whole_seconds(fields, kReportStep);
  if (!times.report_step && model.medium.epanet) times.report_step = kHour;
  times.rule_step = whole_seconds(fields, kRuleStep);
  times.start_clock = whole_seconds(fields, kStartClock).value_or(0);
}

void read_patterns(Fields& top) {
  Context& context = top.context();
  context.pattern_ids = IdIndex(top.items(kPatterns));
  check_ids(context, context.pattern_ids, "pattern");
  for (const Value& entry : context.pattern_ids.entries()) {
    std::vector<double>& pattern = context.model.operation.patterns.emplace_back();
    if (!entry.is_list() || entry.count == 0) {
      context.errors.add(entry.key_place(), Subject{"pattern", &entry}.text(),
                         " must be a list of multipliers, such as [0.6, 1, 1.4]");
      continue;
    }
    pattern.reserve(entry.count);
    for (const Value& item : entry.children())
      pattern.push_back(top.quantity(item, kMultiplier, top.notation()).value_or(1));
  }
}

void read_pressure_driven(Fields fields) {
  Model& model = fields.context().model;
  const double weight = model.medium.specific_weight();
  const PressureDriven law{fields.quantity(kLeastPressure).value_or(0) / weight,
                           fields.required(kFullPressure) / weight,
                           fields.quantity(kExponent).value_or(0.5)};
  if (fields.ok() && law.full <= law.least)
    fields.error(kFullPressure, "must be above min_pressure");
  model.operation.pressure_driven = law;
}

}  // namespace

constexpr Key kTimes{
    .name = "times", .about = "The clock of patterns, controls and rules", .section = &kTimeKeys};
constexpr Key kPatterns{.name = "patterns",
                        .about = "Lists of multipliers, by id",
                        .measure = &kFraction,
                        .shape = Key::Shape::by_id};
constexpr Key kDemandMultiplier{"demand_multiplier", "A factor on every node's demand", &kFraction,
                                kNotNegative};
constexpr Key kPressureDriven{.name = "pressure_driven",
                              .about = "Demands that fall with the pressure",
                              .section = &kDrivenKeys};

std::optional<double> whole_seconds(Fields& fields, const Key& key) {
  const std::optional<double> time = fields.quantity(key);
  if (!time) return std::nullopt;
  const double whole = std::round(*time);
  if (whole > 0 || *time == 0) {
    if (std::abs(*time - whole) > 1e-3)
      fields.note(key, fmt::format("is rounded to {:g} s", whole));
    return whole;
  }
  fields.error(key, "must be at least 1 s; an extended period counts whole seconds");
  return std::nullopt;
}

void read_times(Fields& top) {
  read_clock(top.section(kTimes));
  read_patterns(top);
  top.context().demand_multiplier = top.quantity(kDemandMultiplier).value_or(1);
  if (top.has(kPressureDriven)) read_pressure_driven(top.section(kPressureDriven));
}

}  // namespace pipewave::io
