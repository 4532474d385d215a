#include <algorithm>
#include <cmath>
#include <vector>

#include "models/pipe/pipe.h"
#include "solver/observers/observers.h"
#include "solver/observers/range_observer.h"

namespace pipewave::solver {
namespace {

/// An elastic pipe is read at its probes, and any other at its faster end.
class Velocities final : public RangeObserver {
 public:
  explicit Velocities(const Plant& plant)
      : plant_(plant), elastic_(plant.network.analysis.type == Analysis::Type::water_hammer) {}

  void finish(RunResult& result) override {
    std::vector<double> most(plant_.links.size());
    for (std::size_t i = 0; i < ranges().size(); ++i) {
      double& flow = most[elastic_ ? plant_.network.output.probes[i].link : i];
      flow = std::max({ranges()[i].highest, -ranges()[i].lowest, flow});
    }
    for (PipeResult& pipe : result.pipes)
      pipe.velocity_max = most[pipe.link] / plant_.links[pipe.link].pipe()->area();
    result.has_velocities = true;
  }

 private:
  void read(std::vector<double>& values) const override {
    if (elastic_) {
      for (const ProbeValue& probe : plant_.probes) values.push_back(probe.flow);
      return;
    }
    for (std::size_t link = 0; link < plant_.links.size(); ++link)
      values.push_back(
          std::ranges::max(plant_.end_flows(link), {}, [](double flow) { return std::abs(flow); }));
  }

  const Plant& plant_;
  bool elastic_;
};

}  // namespace

std::unique_ptr<Observer> velocities(const Plant& plant) {
  return plant.network.limits_velocity() ? std::make_unique<Velocities>(plant) : nullptr;
}

}  // namespace pipewave::solver
