#include "tests/support/textbook_events.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace pipewave::testing::textbook {
namespace {

double ramp(const Change& change, double start, double elapsed) {
  if (!change.table.empty()) return change.table(elapsed);
  if (elapsed >= change.over) return change.target;
  return std::lerp(change.target, start, std::pow(1 - elapsed / change.over, change.exponent));
}

}  // namespace

Schedule::Schedule(const System& model, double step) : events_(model.events), step_(step) {
  for (const Event& event : events_) {
    if (event.when || event.delay != 0) {
      throw std::domain_error("the textbook solver needs events at stated times");
    }
  }
  std::ranges::stable_sort(events_, {}, &Event::at);
}

double Schedule::value(Element subject, Quantity setting, double initial) const {
  const Event* last = nullptr;
  double start = initial;
  for (const Event& event : events_) {
    if (event.subject != subject || event.quantity != setting) continue;
    if (event.at > time - 1e-6 * step_) break;
    if (last != nullptr) start = ramp(last->change, start, event.at - last->at);
    last = &event;
  }
  return last != nullptr ? ramp(last->change, start, time - last->at) : initial;
}

bool Schedule::changes(Element subject, Quantity setting) const {
  return std::ranges::any_of(events_, [&](const Event& event) {
    return event.subject == subject && event.quantity == setting;
  });
}

}  // namespace pipewave::testing::textbook
