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
/// Warns of a rigid column that reports a greater surge than any wave could carry.
[[nodiscard]] std::unique_ptr<Observer> excess_surge(const Plant& plant, Journal& journal);
/// Tells of the places where a rigid column has run dry, but gone on as if they were full.
[[nodiscard]] std::unique_ptr<Observer> dry_places(const Plant& plant, Journal& journal);

}  // namespace pipewave::solver
