#include "solver/accuracy/duration.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/pipe/pipe.h"
#include "solver/accuracy/companion.h"

namespace pipewave::solver {
namespace {

constexpr double kCrossings = 8;
constexpr double kCoarser = 2.5;
/// Of the swing. Records that grow by less in a doubling have been passed.
constexpr double kSettled = 0.003;
constexpr int kMostDoublings = 12;
constexpr double kMostWork = 1e10;

double end_of_events(const Network& network) {
  double last = 0;
  for (const Event& event : network.events)
    last = std::max(last, (event.when ? event.when->holding : event.at) + event.delay +
                              event.change.duration());
  return last;
}

/// Up to two figures.
double rounded(double time) {
  const double unit = std::pow(10, std::floor(std::log10(time)) - 1);
  return std::ceil(time / unit - 1e-9) * unit;
}

/// Both runs are on one grid.
bool has_settled(const RunResult& shorter, const RunResult& longer) {
  const double most = kSettled * longer.swing();
  const auto near = [most](double before, double after) { return std::abs(after - before) < most; };
  const Envelope& before = shorter.envelope.value();
  const Envelope& after = longer.envelope.value();
  return !longer.ended_early &&
         std::ranges::equal(shorter.heads, longer.heads, near, &Extreme::highest,
                            &Extreme::highest) &&
         std::ranges::equal(shorter.heads, longer.heads, near, &Extreme::lowest,
                            &Extreme::lowest) &&
         std::ranges::equal(before.highest, after.highest, near) &&
         std::ranges::equal(before.lowest, after.lowest, near);
}

}  // namespace

double least_duration(const Network& network) {
  double longest = 0;
  for (const Link& link : network.links) {
    if (const Pipe* pipe = link.device->pipe())
      longest = std::max(longest, pipe->data().travel_time());
  }
  double slowest = 1;
  for (const Event& event : network.events) slowest = std::max(slowest, event.change.duration());
  for (const Controller& controller : network.controllers) {
    if (std::isfinite(controller.integral_time))
      slowest = std::max(slowest, controller.integral_time);
  }
  return rounded(end_of_events(network) + std::max(slowest, kCrossings * longest));
}

bool find_duration(Network& network, const Numerics& numerics, const RunControl& control) {
  double& duration = network.analysis.duration;
  duration = least_duration(network);
  if (network.events.empty() && network.controllers.empty()) return true;
  const Start start(network, numerics);
  Numerics chosen = numerics;
  chosen.time_step.reset();
  const double step = std::max(numerics.time_step.value_or(0), kCoarser * start.step_for(chosen));
  RunControl pilot = control;
  if (control.progress) pilot.progress = [&](double) { return control.progress(0); };

  const double quiet_from = end_of_events(network);
  RunResult run = march_companion(network, start, numerics, step, pilot);
  for (int doublings = 0; doublings < kMostDoublings && run.status == Status::complete &&
                          !run.stopped && 2 * run.work() < kMostWork;
       ++doublings) {
    duration = rounded(2 * duration - quiet_from);
    const RunResult shorter =
        std::exchange(run, march_companion(network, start, numerics, step, pilot));
    if (run.status == Status::complete && has_settled(shorter, run)) break;
  }
  return run.status != Status::interrupted;
}

}  // namespace pipewave::solver
