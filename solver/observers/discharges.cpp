#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

struct End {
  std::size_t link;
  bool is_to;
};

struct Meter {
  Discharge total;
  std::vector<End> ends;
  double flow = 0;  // as last seen
};

class Discharges final : public Observer {
 public:
  Discharges(const Plant& plant, std::vector<Meter> meters)
      : plant_(plant),
        meters_(std::move(meters)),
        has_waves_(plant.network.analysis.type == Analysis::Type::water_hammer) {
    for (const Meter& meter : meters_) {
      for (const End end : meter.ends) {
        if (plant.links[end.link].pipe() != nullptr)
          subjects.push_back({Element::Kind::link, end.link});
      }
    }
  }

  // Water hammer counts no time, and takes the trapezoidal rule here.
  void see(double time, Instant /*instant*/) override {
    for (Meter& meter : meters_) {
      const double flow = flow_at(meter);
      if (has_waves_) meter.total.volume += (time - time_) * (meter.flow + flow) / 2;
      meter.total.flow_max = std::max(meter.total.flow_max, flow);
      meter.flow = flow;
    }
    time_ = time;
  }

  void count(double seconds) override {
    for (Meter& meter : meters_) meter.total.volume += seconds * flow_at(meter);
  }

  void finish(RunResult& result) override {
    for (const Meter& meter : meters_) result.discharges.push_back(meter.total);
  }

 private:
  [[nodiscard]] double flow_at(const Meter& meter) const {
    double flow = 0;
    for (const auto [link, is_to] : meter.ends) {
      const bool uneven = has_waves_ && is_to && plant_.links[link].pipe() != nullptr;
      flow += (is_to ? 1 : -1) * (uneven ? plant_.flow_to[link] : plant_.links[link].point.flow);
    }
    return flow;
  }

  const Plant& plant_;
  std::vector<Meter> meters_;
  bool has_waves_;
  double time_ = 0;
};

}  // namespace

std::unique_ptr<Observer> discharges(const Plant& plant) {
  const Network& network = plant.network;
  // The volume of a gas would need its state too.
  if (network.medium.fluid.gas) return nullptr;
  std::vector<Meter> meters;
  std::map<std::size_t, std::vector<End>> outlets;
  for (std::size_t index = 0; index < network.links.size(); ++index) {
    const Link& link = network.links[index];
    if (link.device->relieves())
      meters.push_back({{{Element::Kind::link, index}}, {{index, true}}});
    if (network.nodes[link.from].free_jet) outlets[link.from].push_back({index, false});
    if (network.nodes[link.to].free_jet) outlets[link.to].push_back({index, true});
  }
  for (auto& [node, ends] : outlets)
    meters.push_back({{{Element::Kind::node, node}}, std::move(ends)});
  return meters.empty() ? nullptr : std::make_unique<Discharges>(plant, std::move(meters));
}

}  // namespace pipewave::solver
