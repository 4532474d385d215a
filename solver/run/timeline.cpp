#include "solver/run/timeline.h"

#include <algorithm>
#include <cmath>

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
    journal_.log(due, event->subject, name_of(event->quantity));
    double start = plant_.get(*event);
    // Freeing a rotor ends any ramp of its speed.
    const bool frees = event->quantity == Quantity::trip || event->quantity == Quantity::start;
    const Quantity moved = frees ? Quantity::speed : event->quantity;
    const auto earlier = std::ranges::find_if(moving_, [&](const Motion& motion) {
      return motion.event->subject == event->subject && motion.event->quantity == moved;
    });
    if (earlier != moving_.end()) {
      start = earlier->event->change.at(due - earlier->began, earlier->start).value;
      plant_.set({event->subject, moved}, start);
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
    return time - motion.began >= motion.event->change.duration();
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
    const auto knot = std::ranges::partition_point(
        knots, [&](const Curve::Knot& some) { return motion.began + some.x <= time; });
    const double corner = motion.began + (knot == knots.end() ? change.duration() : knot->x);
    if (corner > time) next = std::min(next, corner);
  }
  return next;
}

void Timeline::watch(double time) {
  for (Watch& watch : watches_) {
    const bool holds = plant_.margin(*watch.event->when) < 0;
    if (holds && !watch.held) pending_.emplace(time + watch.event->delay, watch.event);
    watch.held = holds;
  }
}

bool Timeline::should_stop() const {
  const auto& stop = plant_.network.analysis.stop_when;
  return stop && plant_.margin(*stop) < 0;
}

}  // namespace pipewave::solver
