#include "models/network/placeholder_pipes.h"

#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

constexpr double kHairShare = 0.004;  // of the mean bore, by volume
/// A pipe passes nothing if it needs more than this head for this flow, in m and m³/s.
constexpr double kGreatHead = 100;
constexpr double kLeastFlow = 1e-9;

}  // namespace

double placeholder_bore(const System& system) {
  double volume = 0;
  double moment = 0;
  for (const Link& link : system.links) {
    const Pipe* pipe = link.device->pipe();
    if (pipe == nullptr) continue;
    volume += pipe->area() * pipe->data().length;
    moment += pipe->area() * pipe->data().length * pipe->data().diameter;
  }
  return volume > 0 ? kHairShare * moment / volume : 0;
}

std::vector<Element> unbuilt_pipes(const System& system) {
  const double finest = placeholder_bore(system);
  std::vector<Element> found;
  for (std::size_t link = 0; link < system.links.size(); ++link) {
    const Pipe* pipe = system.links[link].device->pipe();
    if (pipe == nullptr || pipe->data().diameter >= finest || system.links[link].closed) continue;
    if (pipe->head_loss(kLeastFlow).value > kGreatHead)
      found.push_back({Element::Kind::link, link});
  }
  if (found.empty()) return found;
  const std::vector<bool> commanded = commanded_links(system);
  std::erase_if(found, [&](Element pipe) { return commanded[pipe.index]; });
  return found;
}

}  // namespace pipewave
