#include "solver/plant/component.h"

#include <algorithm>
#include <utility>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

namespace {

/// Nothing changes a plain pipe, so the runs of a city need not copy theirs.
std::shared_ptr<Device> own_copy(const std::shared_ptr<const Device>& device) {
  if (device->pipe() != nullptr && device->is_plain_loss())
    return std::const_pointer_cast<Device>(device);
  return device->clone();
}

}  // namespace

Component::Component(Element subject, std::size_t from_node, std::size_t to_node,
                     const std::shared_ptr<const Device>& prototype)
    : Branch{subject, from_node, to_node}, device_(own_copy(prototype)) {
  law = device_.get();
  confine(law->direction());
  device_->initialise(point);
}

Component::Component(const Component& other)
    : Branch(other), air(other.air), device_(own_copy(other.device_)) {
  law = device_.get();
}

Component::Response Component::response_to(Quantity setting) {
  const double value = get(setting).value();
  // Downward, because no opening is above 1; in proportion, because a loss goes as 1/τ².
  const double nudge = value > 0 ? -1e-6 * value : 1e-9;
  Response response;
  for (const double sign : {1.0, -1.0}) {
    set(setting, sign > 0 ? value + nudge : value);
    response.balance += sign * balance().value / nudge;
    for (int k = 0; k < law->state_count(); ++k)
      response.rates[k] += sign * law->rate(k, point).value / nudge;
  }
  return response;
}

bool Component::is_part_full_at(double distance) const {
  return distance < air[0].length || pipe()->data().length - distance < air[1].length;
}

double Component::head_along(Curve::Knot place) const {
  if (shut()) return std::max(point.head_from, point.head_to);
  if (is_part_full_at(place.x)) return place.y;
  return pipe()->head_along(place.x, {point.flow, point.head_from - air[0].fall,
                                      point.head_to - air[1].fall, point.state});
}

}  // namespace pipewave::solver
