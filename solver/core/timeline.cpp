#include "solver/core/timeline.h"

#include <algorithm>

namespace pipewave::solver {

Timeline::Timeline(Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
  for (const Event& event : plant.model.events) {
    if (event.when) {
      watches_.push_back({&event});
      conditions_.push_back(*event.when);
    } else {
      pending_.emplace(event.at + event.delay, &event);
    }
  }
  if (const auto& stop = plant.model.analysis.stop_when) conditions_.push_back(*stop);
}

void Timeline::fire(double time) {
  while (!pending_.empty() && pending_.begin()->first <= time) {
    const auto [due, event] = *pending_.begin();
    pending_.erase(pending_.begin());
    journal_.log(due, event->subject, name_of(event->setting));
    double start = plant_.get(event->subject, event->setting);
    // Freeing a rotor ends any ramp of its speed.
    const bool frees = event->setting == Setting::trip || event->setting == Setting::start;
    const Setting moved = frees ? Setting::speed : event->setting;
    const auto earlier = std::ranges::find_if(moving_, [&](const Motion& motion) {
      return motion.event->subject == event->subject && motion.event->setting == moved;
    });
    if (earlier != moving_.end()) {
      start = earlier->event->change.at(due - earlier->began, earlier->start).value;
      plant_.set(event->subject, moved, start);
      moving_.erase(earlier);
    }
    plant_.set(event->subject, event->setting, event->change.at(0, start).value);
    if (event->change.duration() > 0) moving_.push_back({event, due, start});
  }
}

void Timeline::apply(double time) {
  for (const Motion& motion : moving_) {
    const Event& event = *motion.event;
    plant_.set(event.subject, event.setting,
               event.change.at(time - motion.began, motion.start).value);
  }
}

void Timeline::retire(double time) {
  std::erase_if(moving_, [time](const Motion& motion) {
    return time - motion.began >= motion.event->change.duration();
  });
}

void Timeline::watch(double time) {
  for (Watch& watch : watches_) {
    const bool holds = plant_.margin(*watch.event->when) < 0;
    if (holds && !watch.held) pending_.emplace(time + watch.event->delay, watch.event);
    watch.held = holds;
  }
}

bool Timeline::should_stop() const {
  const auto& stop = plant_.model.analysis.stop_when;
  return stop && plant_.margin(*stop) < 0;
}

}  // namespace pipewave::solver
