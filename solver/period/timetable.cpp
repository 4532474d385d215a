#include "solver/period/timetable.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {

Timetable::Timetable(const Operation& operation) : start_clock_(operation.times.start_clock) {
  using enum Control::Trigger;
  for (const Control& control : operation.controls)
    (control.trigger == at      ? once_
     : control.trigger == clock ? daily_
                                : conditional_)
        .push_back(&control);
  for (auto* timed : {&once_, &daily_}) std::ranges::stable_sort(*timed, {}, &Control::time);
}

double Timetable::clock_at(double time) const { return std::fmod(time + start_clock_, kDay); }

std::vector<const Control*> Timetable::candidates(double time) const {
  std::vector<const Control*> found = conditional_;
  for (const auto& due : {std::ranges::equal_range(once_, time, {}, &Control::time),
                          std::ranges::equal_range(daily_, clock_at(time), {}, &Control::time)})
    found.insert(found.end(), due.begin(), due.end());
  if (found.size() > conditional_.size()) std::ranges::sort(found);
  return found;
}

double Timetable::time_to_next(double time, double most,
                               const std::function<bool(const Control&)>& matters) const {
  const auto search = [&](const std::vector<const Control*>& timed, double now) {
    for (auto next = std::ranges::upper_bound(timed, now, {}, &Control::time);
         next != timed.end() && (*next)->time - now < most; ++next) {
      if (matters(**next)) most = (*next)->time - now;
    }
  };
  search(once_, time);
  search(daily_, clock_at(time));
  search(daily_, clock_at(time) - kDay);
  return most;
}

}  // namespace pipewave::solver
