// The top level of a case, and the readers of its sections, in the order in which they run.
#pragma once

#include "io/case/fields/fields.h"
#include "io/case/fields/key.h"

namespace pipewave::io {

extern const Key kFluid, kEnvironment, kAnalysis, kDefaults, kNodes, kLinks, kEvents, kOutput,
    kConventions, kTimes, kPatterns, kDemandMultiplier, kPressureDriven, kControls, kRules, kLimits,
    kControllers, kSolve, kSweep, kScenarios, kDesigns, kScreen, kUnits, kReport, kMeasured,
    kCalibrate;
extern const KeyTable kCaseKeys, kEventKeys;

/// Each takes the fields of the top level, and fills its part of the context's model.
void read_medium(Fields& top);
void read_times(Fields& top);
void read_analysis(Fields& top);
void read_network(Fields& top);
void read_controls(Fields& top);
void read_controllers(Fields& top);
void read_events(Fields& top);
void read_stop(Fields& top);
void read_output(Fields& top);
void read_units(Fields& top);
void read_measured(Fields& top);
void read_presentation(Fields& top);
void read_limits(Fields& top);

/// A time of an extended period, which is rounded to a second.
std::optional<double> whole_seconds(Fields& fields, const Key& key);

/// Whether an event has `at: start`.
[[nodiscard]] bool is_at_start(const Value& event);

}  // namespace pipewave::io
