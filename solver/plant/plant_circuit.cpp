#include "solver/plant/plant_circuit.h"

#include <algorithm>

namespace pipewave::solver {

PlantCircuit::PlantCircuit(Plant& plant) : plant_(plant), place_(plant.sites.size()) {
  std::size_t count = 0;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    if (!plant.sites[node].fixed) place_[node] = count++;
  }
  const std::size_t free_count = count;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    if (plant.sites[node].fixed) place_[node] = count++;
  }
  std::vector<Circuit::Link> links;
  links.reserve(plant.links.size() + plant.attachments.size());
  for (Branch* branch : plant.branches()) {
    links.push_back({branch, place_[branch->from],
                     branch->to == kDatum ? count : place_[branch->to], plant.inertia(*branch)});
  }
  circuit_.emplace(std::vector<Circuit::Node>(count + 1), free_count, links);
  circuit_->fully_implicit = true;
}

Circuit::Result PlantCircuit::solve(double step) {
  for (std::size_t node = 0; node < place_.size(); ++node) {
    circuit_->nodes[place_[node]] = {.head = plant_.sites[node].head,
                                     .supply = -plant_.draw(node).fixed};
  }
  const Circuit::Result result = circuit_->solve(step);
  if (result != Circuit::Result::solved) return result;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    plant_.sites[node].head = circuit_->nodes[place_[node]].head;
  }
  plant_.share_heads();
  return result;
}

std::vector<Element> PlantCircuit::starved() const {
  const std::vector<std::size_t> starved = circuit_->starved();
  std::vector<std::size_t> nodes;
  for (std::size_t node = 0; node < place_.size() && !starved.empty(); ++node) {
    if (std::ranges::binary_search(starved, place_[node])) nodes.push_back(node);
  }
  return plant_.thirsty_among(nodes);
}

}  // namespace pipewave::solver
