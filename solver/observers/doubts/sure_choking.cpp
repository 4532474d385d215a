#include "solver/observers/observers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/device/choke.h"

namespace pipewave::solver {
namespace {

/// Few valves recover less of their drop than this F_L says.
constexpr double kBestRecovery = 0.9;
/// Choking that would take less than this share of the greatest flow so far goes unremarked.
constexpr double kNotableShare = 0.05;

struct Watched {
  const Component* valve;
  Choke choke;
  double greatest_flow = 0;
};

class SureChoking final : public Observer {
 public:
  SureChoking(const Network& network, Journal& journal, std::vector<Watched> watched)
      : network_(network), journal_(journal), watched_(std::move(watched)) {
    wants_surveys = true;
  }

  void see(double time, Instant instant) override {
    const bool stale = network_.analysis.type == Analysis::Type::water_hammer && time > 0 &&
                       instant != Instant::survey;
    if (stale) return;
    for (Watched& entry : watched_)
      entry.greatest_flow = std::max(entry.greatest_flow, std::abs(entry.valve->point.flow));
    std::erase_if(watched_, [&](const Watched& entry) { return warns(entry, time); });
  }

 private:
  [[nodiscard]] bool warns(const Watched& entry, double time) const {
    const Point& point = entry.valve->point;
    const double drop = std::abs(point.head_from - point.head_to);
    const double driving = std::abs(entry.choke.drop(point).value);
    if (drop < 1 || std::abs(point.flow) <= kSeatingFlow) return false;
    const double lost = 1 - std::sqrt(driving / drop);
    if (lost * std::abs(point.flow) <= kNotableShare * entry.greatest_flow) return false;
    journal_.warn(
        fmt::format("{}{} drops {:.4g} m, at which any valve would choke and pass less; give its "
                    "recovery_factor",
                    time > 0 ? fmt::format("at t = {:.6g} s, ", time) : "",
                    network_.label(entry.valve->element), drop));
    return true;
  }

  const Network& network_;
  Journal& journal_;
  std::vector<Watched> watched_;
};

}  // namespace

std::unique_ptr<Observer> sure_choking(const Plant& plant, Journal& journal) {
  const Network& network = plant.network;
  if (network.medium.fluid.gas) return nullptr;
  std::vector<Watched> watched;
  for (const Component& link : plant.links) {
    if (!network.links[link.element.index].device->ignores_choking()) continue;
    Choke choke(kBestRecovery, network.medium);
    choke.place({network.nodes[link.from].elevation, network.nodes[link.to].elevation});
    watched.push_back({&link, choke});
  }
  return watched.empty() ? nullptr
                         : std::make_unique<SureChoking>(network, journal, std::move(watched));
}

}  // namespace pipewave::solver
