#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/pipe/pipe.h"
#include "solver/checks/quick_changes.h"
#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

class ExcessSurge final : public Observer {
 public:
  ExcessSurge(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
    for (const Component& link : plant.links) {
      if (link.pipe() == nullptr || plant.inertia(link) == 0) continue;
      columns_.push_back({&link, link.point.flow, link.point.flow});
    }
    for (const Site& site : plant.sites) first_heads_.push_back(site.head);
  }

  // No head has been moved by inertia further than it has moved at all, or than the sum of the
  // heads that are accelerating the pipes.
  void see(double time, Instant instant) override {
    if (instant != Instant::step_end) return;
    for (Column& column : columns_) {
      column.least_flow = std::min(column.least_flow, column.pipe->point.flow);
      column.most_flow = std::max(column.most_flow, column.pipe->point.flow);
    }
    double moved = 0;
    std::size_t farthest = 0;
    for (std::size_t node = 0; node < first_heads_.size(); ++node) {
      const double change = std::abs(plant_.sites[node].head - first_heads_[node]);
      if (change <= moved) continue;
      moved = change;
      farthest = node;
    }
    if (moved <= std::max(surge_, kLeastSurge)) return;
    double accelerating = 0;
    for (const Column& column : columns_) accelerating += std::abs(column.pipe->balance().value);
    if (accelerating <= surge_) return;
    surge_ = std::min(moved, accelerating);
    time_ = time;
    node_ = farthest;
  }

  void finish(RunResult& /*result*/) override {
    double wave = 0;
    for (const Column& column : columns_) {
      wave =
          std::max(wave, joukowsky_head(*column.pipe->pipe(), column.most_flow - column.least_flow,
                                        plant_.network.medium));
    }
    if (surge_ <= std::max(wave, kLeastSurge)) return;
    journal_.warn(fmt::format(
        "at t = {:.6g} s, the head at {} moves by {:.3g} m, but no wave could carry more than "
        "{:.3g} "
        "m; levels and volumes hold, but the flow changes too quickly for a rigid column: use "
        "water_hammer for the pressures",
        time_, plant_.network.label({Element::Kind::node, node_}), surge_, wave));
  }

 private:
  struct Column {
    const Component* pipe;
    double least_flow;
    double most_flow;
  };

  const Plant& plant_;
  Journal& journal_;
  std::vector<Column> columns_;
  std::vector<double> first_heads_;
  double surge_ = 0;  // m
  double time_ = 0;
  std::size_t node_ = 0;
};

}  // namespace

std::unique_ptr<Observer> excess_surge(const Plant& plant, Journal& journal) {
  return plant.network.medium.fluid.gas ? nullptr : std::make_unique<ExcessSurge>(plant, journal);
}

}  // namespace pipewave::solver
