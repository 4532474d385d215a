#include "solver/run/timeline.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "solver/plant/idle.h"

namespace pipewave::solver {
Timeline::Timeline(Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
  for (const Event& event : plant.network.events) {
    if (event.when) {
      watches_.push_back({&event});
      conditions_.push_back(*event.when);
    } else {
      pending_.emplace(event.at + event.delay, &event);
    }
  }
  if (const auto& stop = plant.network.analysis.stop_when) conditions_.push_back(*stop);
}

std::vector<const Event*> Timeline::fire(double time) {
  std::vector<const Event*> fired;
  while (!pending_.empty() && pending_.begin()->first <= time) {
    const auto [due, event] = *pending_.begin();
    pending_.erase(pending_.begin());
    const auto earlier = std::ranges::find_if(
        moving_, [&](const Motion& motion) { return moved_by(*motion.event) == moved_by(*event); });
    if (earlier != moving_.end() && earlier->event == event) continue;
    if (earlier == moving_.end() && !event->when && !event->among_many &&
        changes_nothing(plant_, *event)) {
      journal_.warn(
          fmt::format("at t = {:.6g} s, the event on {} changes nothing, because {}; check the "
                      "event, and the state that the run starts from",
                      due, plant_.network.label(event->subject),
                      event->quantity == Quantity::trip
                          ? "it is not running"
                          : fmt::format("its {} is that already", name_of(event->quantity))));
    }
    journal_.log(due, event->subject, name_of(event->quantity), event->words);
    double start = plant_.prepare(*event);
    if (earlier != moving_.end()) {
      start = earlier->event->change.at(due - earlier->began, earlier->start).value;
      plant_.set(*earlier->event, start);
      moving_.erase(earlier);
    }
    plant_.set(*event, event->change.at(0, start).value);
    if (event->change.duration() > 0) moving_.push_back({event, due, start});
    fired.push_back(event);
  }
  return fired;
}

void Timeline::apply(double time) {
  for (const Motion& motion : moving_) {
    const Event& event = *motion.event;
    plant_.set(event, event.change.at(time - motion.began, motion.start).value);
  }
}

void Timeline::retire(double time) {
  std::erase_if(moving_, [time](const Motion& motion) {
    return !motion.event->change.repeats && time - motion.began >= motion.event->change.duration();
  });
}

void Timeline::list_drifts(double time, std::vector<Drift>& drifts) const {
  drifts.clear();
  for (const Motion& motion : moving_) {
    drifts.push_back({motion.event, motion.event->change.at(time - motion.began, motion.start)});
  }
}

double Timeline::next_corner(double time) const {
  double next = pending_.empty() ? HUGE_VAL : pending_.begin()->first;
  for (const Motion& motion : moving_) {
    const Change& change = motion.event->change;
    const auto& knots = change.table.knots();
    const double period = change.duration();
    const double began =
        motion.began + (change.repeats ? period * std::floor((time - motion.began) / period) : 0);
    const auto knot = std::ranges::partition_point(
        knots, [&](const Curve::Knot& some) { return began + some.x <= time; });
    const double last = change.repeats ? period + knots[1].x : period;
    const double corner = began + (knot == knots.end() ? last : knot->x);
    if (corner > time) next = std::min(next, corner);
  }
  for (const Watch& watch : watches_) {
    if (watch.due > time) next = std::min(next, watch.due);
  }
  return next;
}

void Timeline::watch(double time) {
  constexpr double kRounding = 1e-9;
  for (Watch& watch : watches_) {
    const Condition& condition = watch.event->when.value();
    const bool holds = plant_.margin(condition) < 0;
    if (!holds) watch.due = HUGE_VAL;
    if (holds && !watch.held && !watch.spent) watch.due = time + condition.holding;
    watch.held = holds;
    if (time < watch.due - kRounding) continue;
    pending_.emplace(time + watch.event->delay, watch.event);
    watch.spent = watch.event->once;
    watch.due = HUGE_VAL;
  }
}

bool Timeline::should_stop() const {
  const auto& stop = plant_.network.analysis.stop_when;
  return stop && plant_.margin(*stop) < 0;
}

}  // namespace pipewave::solver
