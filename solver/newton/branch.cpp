#include "solver/newton/branch.h"

namespace pipewave::solver {

double Branch::seat_guard() const {
  if (closed || (!one_way() && !seated)) return 1;
  if (!forward && !backward) return seated ? 1 : -1;
  if (!one_way()) return -1;
  const double sign = forward ? 1 : -1;
  if (!seated) return sign * point.flow + kSeatingFlow;
  Point still = point;
  still.flow = 0;
  return kLiftingHead - sign * law->balance(still).value;
}

// A flow that the seat forbids only tells the solver to seat it. So no such flow may balance heads
// that would lift the seat again, as one would beyond the hump of a pump's curve.
Dual Branch::balance_past_seat() const {
  const Dual moving = law->balance(point);
  Point still = point;
  still.flow = 0;
  Dual at_rest = law->balance(still);
  if ((moving.value - at_rest.value) * point.flow <= 0) return moving;
  at_rest.by_flow = 0;
  return at_rest;
}

double Branch::guard(int index) const {
  if (index == law->guard_count()) return seat_guard();
  return closed ? 1 : law->guard(index, point);
}

void Branch::cross(int index) {
  if (index < law->guard_count()) {
    law->cross(index, point);
  } else {
    seated = !seated;
    if (lifts_once && !seated) forward = backward = true;
  }
}

int Branch::violated_guard() const {
  if (closed) return -1;
  const int own = law->guard_count();
  for (int index = 0; index < own; ++index) {
    if (law->guard(index, point) < 0) return index;
  }
  return seat_guard() < 0 ? own : -1;
}

Notice Modes::seat_notice() const {
  const bool seated = branch_->seated;
  if (seated == seated_) return {};
  return branch_->check_valve ? check_valve_seating(seated) : branch_->law->seating(seated);
}

Notice Modes::device_notice() const {
  return branch_->law->mode() == mode_ ? Notice{} : branch_->law->notice(mode_);
}

}  // namespace pipewave::solver
