#include "solver/plant/legs.h"

#include <cmath>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

Legs::Legs(const Plant& plant) : plant_(plant) {
  const Network& network = plant.network;
  for (const LegPart& part : network.leg_parts) {
    const Component& link = plant.links[network.output.probes[part.first_probe].link];
    const double flow = link.point.flow;
    const std::optional<double> resistance = link.pipe()->frozen_resistance(flow);
    std::optional<Frozen>& frozen = frozen_.emplace_back();
    if (resistance && network.analysis.type == Analysis::Type::water_hammer &&
        network.analysis.friction == Analysis::Friction::steady)
      frozen = {*resistance,
                link.pipe()->head_loss(flow).value - *resistance * flow * std::abs(flow)};
  }
}

void Legs::read(std::vector<double>& forces) const {
  const Network& network = plant_.network;
  const std::size_t first_leg = forces.size();
  forces.resize(first_leg + network.output.legs.size());
  for (std::size_t index = 0; index < network.leg_parts.size(); ++index) {
    const auto [leg, first] = network.leg_parts[index];
    const std::size_t last = first + LegPart::kProbes - 1;
    const std::vector<Probe>& places = network.output.probes;
    const Pipe& pipe = *plant_.links[places[first].link].pipe();
    const std::optional<Frozen>& frozen = frozen_[index];
    const double share = (places[last].distance - places[first].distance) / pipe.data().length;
    double rise = 0;
    for (std::size_t i = first; i <= last; ++i) {
      const auto [head, flow] = plant_.probe(i);
      const double loss = frozen ? frozen->offset + frozen->resistance * flow * std::abs(flow)
                                 : pipe.head_loss(flow).value;
      const bool at_end = i == first || i == last;
      rise += share * loss * (at_end ? 0.5 : 1) / (LegPart::kProbes - 1);
      if (at_end) rise += i == last ? head : -head;
    }
    forces[first_leg + leg] += network.medium.specific_weight() * pipe.area() * rise;
  }
}

}  // namespace pipewave::solver
