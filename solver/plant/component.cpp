#include "solver/plant/component.h"

#include <algorithm>
#include <utility>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

Component::Component(Element subject, std::size_t from_node, std::size_t to_node,
                     std::unique_ptr<Device> device)
    : Branch{subject, from_node, to_node, device.get()}, device_(std::move(device)) {
  confine(law->direction());
  device_->initialise(point);
}

Component::Component(const Component& other) : Branch(other), device_(other.device_->clone()) {
  law = device_.get();
}

double Component::head_along(double distance) const {
  if (shut()) return std::max(point.head_from, point.head_to);
  return pipe()->head_along(distance, point);
}

}  // namespace pipewave::solver
