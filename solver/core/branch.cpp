#include "solver/core/branch.h"

#include <algorithm>

#include "models/pipe.h"

namespace pipewave::solver {

double Branch::head_along(double distance) const {
  if (shut()) return std::max(point.head_from, point.head_to);
  return device->pipe()->head_along(distance, point);
}

double Branch::seat_guard() const {
  if (closed || (!one_way() && !seated)) return 1;
  if (!forward && !backward) return seated ? 1 : -1;
  if (!one_way()) return -1;
  const double sign = forward ? 1 : -1;
  if (!seated) return sign * point.flow + kSeatingFlow;
  Point still = point;
  still.flow = 0;
  return kLiftingHead - sign * device->balance(still).value;
}

// A flow that the seat forbids only tells the solver to seat it. So no such flow may balance heads
// that would lift the seat again, as one would beyond the hump of a pump's curve.
Dual Branch::balance_past_seat() const {
  const Dual law = device->balance(point);
  Point still = point;
  still.flow = 0;
  Dual at_rest = device->balance(still);
  if ((law.value - at_rest.value) * point.flow <= 0) return law;
  at_rest.by_flow = 0;
  return at_rest;
}

double Branch::guard(int index) const {
  if (index == device->guard_count()) return seat_guard();
  return closed ? 1 : device->guard(index, point);
}

void Branch::cross(int index) {
  if (index < device->guard_count()) {
    device->cross(index, point);
  } else {
    seated = !seated;
  }
}

int Branch::violated_guard() const {
  if (closed) return -1;
  const int own = device->guard_count();
  for (int index = 0; index < own; ++index) {
    if (device->guard(index, point) < 0) return index;
  }
  return seat_guard() < 0 ? own : -1;
}

Happening Modes::seat_happening() const {
  const bool seated = branch_->seated;
  if (seated == seated_) return {};
  return branch_->check_valve ? check_valve_seating(seated) : branch_->device->seating(seated);
}

Happening Modes::device_happening() const {
  return branch_->device->mode() == mode_ ? Happening{} : branch_->device->happening(mode_);
}

}  // namespace pipewave::solver
