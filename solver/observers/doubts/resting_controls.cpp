#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

class RestingControls final : public Observer {
 public:
  RestingControls(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
    for (const Control& control : plant.network.operation.controls) {
      if (control.trigger != Control::Trigger::when) {
        surveyed_.push_back(&control);
      } else if (plant.margin(control.when) > 0) {
        // A level moves slowly, and is always up to date.
        const bool slow = control.when.quantity == Quantity::level;
        (slow ? surveyed_ : stepwise_).push_back(&control);
        if (!slow) subjects.push_back(control.when.subject);
      }
    }
    wants_surveys = !surveyed_.empty();
  }

  void see(double time, Instant instant) override {
    for (const Control* control : instant == Instant::survey ? surveyed_ : stepwise_) {
      const Element link{Element::Kind::link, control->action.link};
      if (!is_due(*control, time) || !would_act(control->action) ||
          std::ranges::count(missed_, link) > 0)
        continue;
      if (missed_.empty()) first_time_ = time;
      missed_.push_back(link);
    }
  }

  void finish(RunResult& /*result*/) override {
    if (missed_.empty()) return;
    journal_.warn(
        fmt::format("by t = {:.6g} s, a control would act on {}, but controls set only the start "
                    "of water hammer; give the change as an event",
                    first_time_, journal_.list(missed_)));
  }

 private:
  [[nodiscard]] bool is_due(const Control& control, double time) const {
    if (control.trigger == Control::Trigger::when) return plant_.margin(control.when) < 0;
    double wait = control.time - plant_.network.analysis.start_at;
    if (control.trigger == Control::Trigger::clock) {
      wait -= plant_.network.operation.times.start_clock;
      wait -= kDay * std::floor(wait / kDay);
    }
    return wait > 0 && wait < time;
  }

  [[nodiscard]] bool would_act(const Action& action) const {
    const Component& link = plant_.links[action.link];
    if (action.posture) return link.closed != (action.posture == Posture::closed);
    return link.get(action.quantity) != action.value;
  }

  const Plant& plant_;
  Journal& journal_;
  std::vector<const Control*> stepwise_;
  std::vector<const Control*> surveyed_;
  std::vector<Element> missed_;
  double first_time_ = 0;
};

}  // namespace

std::unique_ptr<Observer> resting_controls(const Plant& plant, Journal& journal) {
  return plant.network.operation.controls.empty()
             ? nullptr
             : std::make_unique<RestingControls>(plant, journal);
}

}  // namespace pipewave::solver
