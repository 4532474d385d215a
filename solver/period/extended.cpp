#include "solver/period/extended.h"

#include <algorithm>
#include <cmath>

#include "models/errors.h"
#include "solver/core/meters.h"
#include "solver/core/sampler.h"
#include "solver/core/survey.h"
#include "solver/core/timeline.h"

namespace pipewave::solver {
namespace {

void march(const Run& run, Period& period, Sampler& sampler, Survey& survey, Meters& meters) {
  const Model& model = run.plant.model;
  const double duration = model.analysis.duration;
  const std::optional<double> interval = model.output.interval;
  double& time = run.outcome.end_time;
  Timeline timeline(run.plant, run.journal);
  Survey::Values values;
  timeline.watch(0);
  for (bool last = timeline.should_stop(); !last;) {
    // An event acts just after the row of its time.
    const std::vector<const Event*> fired = timeline.fire(time);
    for (const Event* event : fired) period.unpattern(event->subject, event->setting);
    if (!fired.empty()) {
      period.settle();
      survey.read(values);
      survey.include(time, values);
    }
    double most = std::min(duration, std::ceil(timeline.next_corner(time))) - time;
    if (interval) most = std::min(most, *interval - std::fmod(time, *interval));
    for (const Condition& condition : timeline.conditions())
      most = std::min(most, period.time_to_pass(condition));
    time += period.advance(most, [&](double step) { meters.add(step); });
    timeline.apply(time);
    timeline.retire(time);
    period.settle();
    survey.read(values);
    survey.include(time, values);
    timeline.watch(time);
    last = time >= duration || timeline.should_stop();
    if (run.control.progress && !run.control.progress(time / duration) && !last) {
      run.outcome.status = Status::interrupted;
      last = true;
    }
    if (!last && interval && std::fmod(time, *interval) != 0) continue;
    run.plant.fill_rigid_pipes();
    sampler.record(time);
  }
}

}  // namespace

void run_extended_period(const Run& run, Period& period) {
  const Model& model = run.plant.model;
  std::vector<Element> floating;
  for (const Site& site : run.plant.sites) {
    if (site.store != nullptr && !site.store->device->sets_head())
      floating.push_back(site.store->element);
  }
  if (!floating.empty()) {
    run.journal.note("these store nothing over the steps of an extended period: " +
                     run.journal.list(floating));
  }
  Sampler sampler(run.plant, run.recorder);
  Survey survey(run.plant);
  Meters meters(run.plant);
  const double step = model.output.interval.value_or(
      model.analysis.time_step.value_or(model.operation.times.time_step));
  sampler.begin(std::ceil(model.analysis.duration / step) + 1);
  sampler.record(0);
  try {
    if (!run.control.check_only) march(run, period, sampler, survey, meters);
  } catch (const SolveError& error) {
    run.outcome.status = Status::failed;
    run.outcome.failure = error.what();
  }
  period.warn();
  survey.write(run);
  if (!run.control.check_only) meters.write(run.outcome);
}

}  // namespace pipewave::solver
