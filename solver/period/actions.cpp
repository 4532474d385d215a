#include "solver/period/actions.h"

namespace pipewave::solver {
namespace {

std::optional<double> read(const Branch& link, Setting setting) {
  return link.device->get(setting, link.point);
}

}  // namespace

Posture posture_of(const Branch& link) {
  return link.shut() ? Posture::closed : link.device->posture().value_or(Posture::open);
}

std::optional<double> setting_of(const Branch& link, Setting setting) {
  if (setting == Setting::speed && link.closed) return 0;
  return link.closed || read(link, Setting::regulating) == 0 ? std::nullopt : read(link, setting);
}

bool would_change(const Plant& plant, const Action& action) {
  const Branch& link = plant.links[action.link];
  if (!action.posture) {
    return setting_of(link, action.setting) != action.value ||
           (action.setting == Setting::speed && action.value == 0 && !link.closed);
  }
  if (action.posture == Posture::closed) return !link.closed;
  const double regulating = action.posture == Posture::active ? 1 : 0;
  return link.closed || read(link, Setting::speed).value_or(1) != 1 ||
         read(link, Setting::regulating).value_or(regulating) != regulating;
}

std::optional<Setting> carry_out(Plant& plant, const Action& action) {
  if (!would_change(plant, action)) return std::nullopt;
  const Branch& link = plant.links[action.link];
  const bool closes = action.posture ? action.posture == Posture::closed
                                     : action.setting == Setting::speed && action.value == 0;
  // Newton's method is slow to leave zero flow.
  if (link.closed && !closes) plant.links[action.link].point.flow = link.device->typical_flow();
  plant.set(link.element, Setting::status, closes ? 0 : 1);
  if (!closes && !action.posture) plant.set(link.element, action.setting, action.value);
  if (!closes && action.posture) {
    if (read(link, Setting::speed)) plant.set(link.element, Setting::speed, 1);
    if (read(link, Setting::regulating))
      plant.set(link.element, Setting::regulating, action.posture == Posture::active ? 1 : 0);
  }
  return action.posture ? Setting::status : action.setting;
}

}  // namespace pipewave::solver
