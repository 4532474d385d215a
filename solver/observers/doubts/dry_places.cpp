#include <fmt/format.h>

#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

constexpr double kSuction = -100;  // Pa

class DryPlaces final : public Observer {
 public:
  DryPlaces(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {}

  void finish(RunResult& result) override {
    const Network& network = plant_.network;
    std::vector<Element> emptied;
    std::vector<Element> starved;
    for (std::size_t index = 0; index < network.nodes.size(); ++index) {
      const Element element{Element::Kind::node, index};
      const Node& node = network.nodes[index];
      const Extreme& head = result.heads[index];
      if (network.medium.pressure(head.lowest, node.elevation) >= kSuction) continue;
      if (node.device && node.device->has_free_surface()) {
        if (journal_.has(element, "empty")) emptied.push_back(element);
      } else if (plant_.sites[index].demand > 0 && plant_.draw(index).fixed > 0 &&
                 network.medium.pressure(head.initial, node.elevation) >= 0) {
        starved.push_back(element);
      }
    }
    if (!emptied.empty()) {
      journal_.note(
          fmt::format("pipes stay full in this analysis, so the pressure at and below {} reads "
                      "negative once the "
                      "tank is empty; a real line would drain",
                      journal_.list(emptied)));
    }
    if (!starved.empty()) {
      journal_.warn(
          fmt::format("the pressure falls below zero under the demand at {}; the full demand is "
                      "taken all the same",
                      journal_.list(starved)));
    }
  }

 private:
  const Plant& plant_;
  Journal& journal_;
};

}  // namespace

std::unique_ptr<Observer> dry_places(const Plant& plant, Journal& journal) {
  return std::make_unique<DryPlaces>(plant, journal);
}

}  // namespace pipewave::solver
