#include "models/surroundings.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/pipe.h"
#include "models/regulating_valve.h"

namespace pipewave {
namespace {

/// A pipe of fewer diameters than this only joins things, and its bore may be a placeholder too.
constexpr double kStubDiameters = 5;
/// In m². Nor does a pipe finer than a service pipe tell what the valve must pass.
constexpr double kLeastArea = 2e-3;

/// What lies on one side of a link, up to the first real pipes.
struct Side {
  double pipe_area = 0;  // their sum; endless if there is none, or a fixed head comes first
  bool store = false;    // whether a store comes before any pipe at all
};

Side look_from(const Model& model, const std::vector<std::vector<const Link*>>& links_at,
               const Link& valve, std::size_t start) {
  struct Visit {
    std::size_t node;
    bool past_pipe;
  };
  Side side;
  std::set<const Link*> passed{&valve};
  for (std::vector<Visit> ahead{{start, false}}; !ahead.empty();) {
    const auto [node, past_pipe] = ahead.back();
    ahead.pop_back();
    const Node& here = model.nodes[node];
    if (here.head) {
      side.pipe_area = HUGE_VAL;
      continue;
    }
    side.store = side.store || (here.device && !past_pipe);
    for (const Link* link : links_at[node]) {
      if (!passed.insert(link).second) continue;
      const Pipe* pipe = link->device->pipe();
      if (pipe != nullptr && pipe->data().length >= kStubDiameters * pipe->data().diameter) {
        side.pipe_area += pipe->area();
      } else {
        ahead.push_back({link->from == node ? link->to : link->from, past_pipe || pipe != nullptr});
      }
    }
  }
  side.pipe_area = side.pipe_area == 0 ? HUGE_VAL : std::max(side.pipe_area, kLeastArea);
  return side;
}

}  // namespace

void introduce_regulators(Model& model) {
  std::vector<std::vector<const Link*>> links_at;
  for (const Link& link : model.links) {
    auto* valve = dynamic_cast<RegulatingValve*>(link.device.get());
    if (valve == nullptr) continue;
    if (links_at.empty()) {
      links_at.resize(model.nodes.size());
      for (const Link& any : model.links) {
        for (const std::size_t end : {any.from, any.to}) links_at[end].push_back(&any);
      }
    }
    const Side inlet = look_from(model, links_at, link, link.from);
    const Side outlet = look_from(model, links_at, link, link.to);
    const bool rigid = model.analysis.type == Analysis::Type::rigid_column;
    valve->set_surroundings(std::min(inlet.pipe_area, outlet.pipe_area),
                            rigid && (valve->holds_outlet() ? outlet : inlet).store);
  }
}

}  // namespace pipewave
