#include "solver/observers/observers.h"

#include <utility>

#include "solver/observers/shortages.h"

namespace pipewave::solver {

Observers observers_for(const Plant& plant, Journal& journal, bool check_only) {
  using enum Analysis::Type;
  const Analysis::Type type = plant.network.analysis.type;
  Observers all;
  const auto add = [&](std::unique_ptr<Observer> observer) {
    if (!observer) return;
    all.subjects.insert(all.subjects.end(), observer->subjects.begin(), observer->subjects.end());
    all.wants_surveys = all.wants_surveys || observer->wants_surveys;
    all.members.push_back(std::move(observer));
  };
  add(device_doubts(plant, journal));
  add(friction_doubts(plant, journal));
  add(sure_choking(plant, journal));
  add(fast_gas(plant, journal));
  if (plant.network.analysis.transient()) add(short_deliveries(plant, journal));
  if (type == water_hammer) {
    add(air_at_outlets(plant, journal));
    add(resting_controls(plant, journal));
  }
  if (type == rigid_column) {
    add(excess_surge(plant, journal));
    add(std::make_unique<Shortages>(plant, journal));
  }
  // Water hammer keeps the extremes of its heads in its own vector code.
  if (type != water_hammer) add(head_extremes(plant, journal));
  if (type != steady) add(device_ranges(plant));
  add(velocities(plant));
  if (check_only) return all;
  if (type != steady) add(discharges(plant));
  add(forces(plant, journal));
  add(traces(plant, journal));
  if (type == rigid_column) add(dry_places(plant, journal));
  if (type == rigid_column || type == extended_period) add(machine_totals(plant));
  return all;
}

}  // namespace pipewave::solver
