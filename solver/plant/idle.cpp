#include "solver/plant/idle.h"

#include <algorithm>

namespace pipewave::solver {

bool changes_nothing(const Plant& plant, const Event& event) {
  if (event.quantity == Quantity::trip)
    return plant.measure({event.subject, Quantity::running}) == 0;
  if (event.quantity == Quantity::start || !event.change.table.empty()) return false;
  // The event also takes the value from its pattern, a controller, a regulator or a motor.
  const Network& network = plant.network;
  if (std::ranges::count(network.controllers, Signal{event}, &Controller::driven) > 0) return false;
  if (network.analysis.type == Analysis::Type::extended_period &&
      !network.operation.patterned.empty())
    return false;
  if (event.subject.kind == Element::Kind::link && event.quantity != Quantity::status) {
    const Component& link = plant.links[event.subject.index];
    if (link.closed) return event.quantity == Quantity::opening && event.change.target == 0;
    if (link.get(Quantity::regulating) == (event.quantity == Quantity::opening ? 1 : 0))
      return false;
  }
  return plant.get(event) == event.change.target;
}

bool is_idle(const Plant& plant, const Event& event) {
  if (event.when) return false;
  if (event.subject.kind == Element::Kind::node) return changes_nothing(plant, event);
  const Component& link = plant.links[event.subject.index];
  if (event.quantity == Quantity::start)
    return plant.measure({event.subject, Quantity::running}) == 1;
  if (link.closed && (event.quantity == Quantity::speed || event.quantity == Quantity::setting))
    return true;
  if (link.pipe() != nullptr && event.quantity == Quantity::opening)
    return event.change.table.empty() && event.change.target == (link.closed ? 0 : 1);
  return changes_nothing(plant, event);
}

}  // namespace pipewave::solver
