#include <algorithm>
#include <utility>
#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

struct Meter {
  const Component* machine;
  bool running;
  MachineTotals totals;
};

bool is_running(const Component& machine) {
  return machine.measure(Quantity::running).value() != 0;
}

class Meters final : public Observer {
 public:
  explicit Meters(std::vector<Meter> meters) : meters_(std::move(meters)) {}

  void count(double seconds) override {
    for (auto& [machine, running, totals] : meters_) {
      const bool was_running = std::exchange(running, is_running(*machine));
      totals.volume += seconds * machine->point.flow;
      if (!running) continue;
      if (!was_running) ++totals.starts;
      totals.running_time += seconds;
      totals.energy += seconds * std::max(machine->measure(Quantity::power).value(), 0.0);
      totals.hydraulic_energy +=
          seconds * std::max(machine->measure(Quantity::hydraulic_power).value(), 0.0);
    }
  }

  void finish(RunResult& result) override {
    for (const Meter& meter : meters_) result.totals.push_back(meter.totals);
  }

 private:
  std::vector<Meter> meters_;
};

}  // namespace

std::unique_ptr<Observer> machine_totals(const Plant& plant) {
  std::vector<Meter> meters;
  for (const Component& link : plant.links) {
    const Readings* readings = link.gauges().readings();
    if (readings != nullptr && readings->totals)
      meters.push_back({&link, is_running(link), {link.element, readings}});
  }
  return meters.empty() ? nullptr : std::make_unique<Meters>(std::move(meters));
}

}  // namespace pipewave::solver
