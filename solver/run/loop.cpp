#include "solver/run/loop.h"

#include "models/errors.h"

namespace pipewave::solver {
namespace {

/// Schedules the events whose conditions have come true. True if the run is to stop.
bool watch(Timeline& timeline, Method& method) {
  for (const Condition& condition : timeline.conditions()) method.show(condition.subject);
  timeline.watch(method.time());
  return timeline.should_stop();
}

Status take_steps(Timeline& timeline, Method& method, const RunControl& control) {
  const bool watches = !timeline.conditions().empty();
  const std::size_t between_reports = method.steps_between_reports();
  std::size_t until_report = between_reports;
  for (bool last = watch(timeline, method) || method.share_done() >= 1; !last;) {
    method.advance();
    const double share = method.share_done();
    last = (watches && watch(timeline, method)) || share >= 1;
    if (--until_report > 0 && !last) continue;
    until_report = between_reports;
    if (control.progress && !control.progress(share) && !last) return Status::interrupted;
  }
  return Status::complete;
}

}  // namespace

void run_loop(const Run& run, Method& method, const RunControl& control, RunResult& result) {
  run.rows.begin(method.expected_rows());
  method.record();
  run.observers.see(0, Instant::step_end);
  try {
    if (!control.check_only) {
      result.status = take_steps(run.timeline, method, control);
      result.stopped = result.status == Status::complete && method.share_done() < 1;
      method.conclude();
      if (method.time() > run.rows.last_time()) method.record();
    }
    for (const Signal& signal : control.signals) {
      method.show(signal.subject);
      result.finals.push_back(run.plant.measure(signal));
    }
  } catch (const SolveError& error) {
    result.status = Status::failed;
    result.failure = error.what();
  }
  result.end_time = method.time();
  method.finish(result);
  run.observers.finish(result);
}

}  // namespace pipewave::solver
