#include "solver/core/meters.h"

#include <algorithm>

#include "solver/core/table_builder.h"

namespace pipewave::solver {

Meters::Meters(const Plant& plant) : model_(plant.model) {
  for (const Branch& link : plant.links) {
    if (const auto work = link.device->work(link.point)) meters_.push_back({&link, work->running});
  }
}

void Meters::add(double seconds) {
  for (Meter& meter : meters_) {
    const Point& point = meter.branch->point;
    const Work work = meter.branch->device->work(point).value();
    if (work.running && !meter.running) ++meter.starts;
    meter.running = work.running;
    meter.volume += seconds * point.flow;
    if (!work.running) continue;
    meter.time += seconds;
    meter.energy += seconds * std::max(work.shaft_power, 0.0);
    meter.hydraulic_energy += seconds * std::max(work.hydraulic_power, 0.0);
  }
}

void Meters::write(Outcome& outcome) const {
  if (meters_.empty()) return;
  const TableBuilder columns(outcome.tables.emplace_back(Table{"pump_totals"}), meters_.size());
  columns.add("id", "", "pump", [&](auto i) { return model_.id_of(meters_[i].branch->element); });
  columns.add("starts", "1", "starts during the run", [&](auto i) { return meters_[i].starts; });
  columns.add("running_time", "s", "time under power", [&](auto i) { return meters_[i].time; });
  columns.add("volume", "m3", "net volume passed", [&](auto i) { return meters_[i].volume; });
  columns.add("energy", "J", "energy taken at the shaft",
              [&](auto i) { return meters_[i].energy; });
  columns.add("hydraulic_energy", "J", "energy given to the liquid",
              [&](auto i) { return meters_[i].hydraulic_energy; });
}

}  // namespace pipewave::solver
