#include "solver/period/actions.h"

namespace pipewave::solver {

Posture posture_of(const Component& link) {
  return link.shut() ? Posture::closed : link.settings().posture().value_or(Posture::open);
}

std::optional<double> setting_of(const Component& link, Quantity setting) {
  if (setting == Quantity::speed && link.closed) return 0;
  return link.closed || link.get(Quantity::regulating) == 0 ? std::nullopt : link.get(setting);
}

bool would_change(const Plant& plant, const Action& action) {
  const Component& link = plant.links[action.link];
  if (!action.posture) {
    return setting_of(link, action.quantity) != action.value ||
           (action.quantity == Quantity::speed && action.value == 0 && !link.closed);
  }
  if (action.posture == Posture::closed) return !link.closed;
  const double regulating = action.posture == Posture::active ? 1 : 0;
  return link.closed || link.get(Quantity::speed).value_or(1) != 1 ||
         link.get(Quantity::regulating).value_or(regulating) != regulating;
}

std::optional<Quantity> carry_out(Plant& plant, const Action& action) {
  if (!would_change(plant, action)) return std::nullopt;
  const Component& link = plant.links[action.link];
  const bool closes = action.posture ? action.posture == Posture::closed
                                     : action.quantity == Quantity::speed && action.value == 0;
  // Newton's method is slow to leave zero flow.
  if (link.closed && !closes) plant.links[action.link].point.flow = link.law->typical_flow();
  plant.set({link.element, Quantity::status}, closes ? 0 : 1);
  if (!closes && !action.posture) plant.set({link.element, action.quantity}, action.value);
  if (!closes && action.posture) {
    if (link.get(Quantity::speed)) plant.set({link.element, Quantity::speed}, 1);
    if (link.get(Quantity::regulating))
      plant.set({link.element, Quantity::regulating}, action.posture == Posture::active ? 1 : 0);
  }
  return action.posture ? Quantity::status : action.quantity;
}

}  // namespace pipewave::solver
