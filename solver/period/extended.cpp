#include "solver/period/extended.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

class ExtendedPeriod final : public Method {
 public:
  ExtendedPeriod(const Run& run, Period& period)
      : run_(run),
        period_(period),
        duration_(run.plant.network.analysis.duration),
        interval_(run.plant.network.output.interval) {
    period.use(run.numerics);
  }

  [[nodiscard]] double expected_rows() const override {
    const double step =
        run_.numerics.time_step.value_or(run_.plant.network.operation.times.time_step);
    return std::ceil(duration_ / interval_.value_or(step)) + 1;
  }
  [[nodiscard]] double time() const override { return time_; }
  [[nodiscard]] double share_done() const override { return time_ / duration_; }

  void advance() override {
    Timeline& timeline = run_.timeline;
    // An event acts just after the row of its time.
    const std::vector<const Event*> fired = timeline.fire(time_);
    for (const Event* event : fired) period_.unpattern(*event);
    if (!fired.empty()) settle();
    double most = std::min(duration_, std::ceil(timeline.next_corner(time_))) - time_;
    if (interval_) most = std::min(most, *interval_ - std::fmod(time_, *interval_));
    for (const Condition& condition : timeline.conditions())
      most = std::min(most, period_.time_to_pass(condition));
    time_ += period_.advance(most, [&](double step) { run_.observers.count(step); });
    timeline.apply(time_);
    timeline.retire(time_);
    settle();
    if (!interval_ || std::fmod(time_, *interval_) == 0) record();
  }

  void record() override {
    run_.plant.fill_rigid_pipes();
    run_.rows.record(time_);
  }

  void finish(RunResult& /*result*/) override { period_.warn(); }

 private:
  void settle() {
    period_.settle();
    run_.observers.see(time_, Instant::step_end);
  }

  const Run& run_;
  Period& period_;
  double duration_;
  std::optional<double> interval_;
  double time_ = 0;
};

}  // namespace

std::unique_ptr<Method> extended_period(const Run& run, Period& period) {
  std::vector<Element> floating;
  for (const Site& site : run.plant.sites) {
    if (site.store != nullptr && !site.store->sets_head()) floating.push_back(site.store->element);
  }
  if (!floating.empty()) {
    run.journal.note("these store nothing over the steps of an extended period: " +
                     run.journal.list(floating));
  }
  constexpr double kQuickRamp = 60;  // s
  std::vector<Element> quick;
  for (const Event& event : run.plant.network.events) {
    const double duration = event.change.duration();
    if (duration > 0 && duration < kQuickRamp && event.quantity != Quantity::inflow &&
        std::ranges::count(quick, event.subject) == 0)
      quick.push_back(event.subject);
  }
  if (!quick.empty()) {
    run.journal.warn("the change to " + run.journal.list(quick) +
                     " takes under a minute, but an extended period has no surge; use water_hammer "
                     "for the pressures");
  }
  return std::make_unique<ExtendedPeriod>(run, period);
}

}  // namespace pipewave::solver
