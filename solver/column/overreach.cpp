#include "solver/column/overreach.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/pipe.h"
#include "solver/column/haste.h"

namespace pipewave::solver {

Overreach::Overreach(const Plant& plant) : plant_(plant) {
  for (const Branch& link : plant.links) {
    if (link.device->pipe() == nullptr || plant.inertia(link) == 0) continue;
    columns_.push_back({&link, link.point.flow, link.point.flow});
  }
  for (const Site& site : plant.sites) first_heads_.push_back(site.head);
}

// No head has been moved by inertia further than it has moved at all, or than the sum of the heads
// that are accelerating the pipes.
void Overreach::watch(double time) {
  if (plant_.model.medium.fluid.gas) return;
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

void Overreach::write(Journal& journal) const {
  double wave = 0;
  for (const Column& column : columns_) {
    wave =
        std::max(wave, joukowsky_head(*column.pipe->device->pipe(),
                                      column.most_flow - column.least_flow, plant_.model.medium));
  }
  if (surge_ <= std::max(wave, kLeastSurge)) return;
  journal.warn(fmt::format(
      "at t = {:.6g} s, the head at {} moves by {:.3g} m, but no wave could carry more than {:.3g} "
      "m; levels and volumes hold, but the flow changes too quickly for a rigid column: use "
      "water_hammer for the pressures",
      time_, plant_.model.label({Element::Kind::node, node_}), surge_, wave));
}

}  // namespace pipewave::solver
