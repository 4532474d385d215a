// What follows a run. Each maker gives null if it would have nothing to watch.
#pragma once

#include <memory>

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"
#include "solver/run/observer.h"

namespace pipewave::solver {

/// Those that the plant's analysis needs, in the order in which they warn.
[[nodiscard]] Observers observers_for(const Plant& plant, Journal& journal, bool check_only);

/// The heads at nodes and along profiles, where pipes store no water. It warns of boiling.
[[nodiscard]] std::unique_ptr<Observer> head_extremes(const Plant& plant, Journal& journal);
/// The range of what each device with a state holds: a level, a volume, a speed.
[[nodiscard]] std::unique_ptr<Observer> device_ranges(const Plant& plant);
/// The highest velocity in each pipe, if that has a limit.
[[nodiscard]] std::unique_ptr<Observer> velocities(const Plant& plant);
/// What each machine has done: its starts, running time, volume and energy.
[[nodiscard]] std::unique_ptr<Observer> machine_totals(const Plant& plant);
/// The range of the force on each leg.
[[nodiscard]] std::unique_ptr<Observer> forces(const Plant& plant, Journal& journal);
/// The history of each quantity that has been measured.
[[nodiscard]] std::unique_ptr<Observer> traces(const Plant& plant, Journal& journal);
/// What leaves by relief valves, rupture disks and outlets.
[[nodiscard]] std::unique_ptr<Observer> discharges(const Plant& plant);

// Those in `doubts/` warn where a model leaves its range.

[[nodiscard]] std::unique_ptr<Observer> device_doubts(const Plant& plant, Journal& journal);
/// Friction laws and fittings outside their range, and frozen friction far from its flow.
[[nodiscard]] std::unique_ptr<Observer> friction_doubts(const Plant& plant, Journal& journal);
/// A valve with no recovery factor, under a drop at which it would choke whatever its kind.
[[nodiscard]] std::unique_ptr<Observer> sure_choking(const Plant& plant, Journal& journal);
/// Gas that runs too fast for its model. It throws SolveError if a pipe chokes.
[[nodiscard]] std::unique_ptr<Observer> fast_gas(const Plant& plant, Journal& journal);
/// A demand that an event raises, and that its law then cuts.
[[nodiscard]] std::unique_ptr<Observer> short_deliveries(const Plant& plant, Journal& journal);
/// Air that enters at an outlet in water hammer, further than the model follows it.
[[nodiscard]] std::unique_ptr<Observer> air_at_outlets(const Plant& plant, Journal& journal);
/// Controls that would act during water hammer.
[[nodiscard]] std::unique_ptr<Observer> resting_controls(const Plant& plant, Journal& journal);
/// Warns of a rigid column that reports a greater surge than any wave could carry.
[[nodiscard]] std::unique_ptr<Observer> excess_surge(const Plant& plant, Journal& journal);
/// Tells of the places where a rigid column has run dry, but gone on as if they were full.
[[nodiscard]] std::unique_ptr<Observer> dry_places(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
