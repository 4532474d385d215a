#include "solver/hammer/hammer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

#include "models/errors.h"
#include "solver/core/ranges.h"
#include "solver/core/sampler.h"
#include "solver/hammer/envelope.h"

namespace pipewave::solver {
namespace {

constexpr double kDefaultFileBytes = 200e6;
/// Grid-point updates between two looks at progress and at the state's health: a few milliseconds.
constexpr std::size_t kWorkPerCheck = 4'000'000;

/// Fading terms pass through subnormal numbers, which some processors take 100 times as long over.
class FlushSubnormals {
 public:
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
#if defined(__SSE2__)
  FlushSubnormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_;
#else
  FlushSubnormals() {}
#endif
};

double steps_per_row(const Run& run, const Grid& grid, std::size_t row_width) {
  if (const auto& interval = run.plant.model.output.interval) {
    return std::max(1.0, *interval / grid.step);
  }
  const double bytes = 8.0 * static_cast<double>(row_width + 1) * static_cast<double>(grid.steps);
  const double stride = std::ceil(bytes / kDefaultFileBytes);
  if (stride > 1) {
    run.journal.note(fmt::format(
        "one row in {:.0f} steps is kept, to hold the file near 200 MB; extremes and envelope see "
        "every step, and output.interval overrides this",
        stride));
  }
  return stride;
}

void record(Sampler& sampler, Stepper& stepper) {
  for (const std::size_t node : sampler.nodes()) stepper.show_node(node);
  for (const std::size_t link : sampler.links()) stepper.show_link(link);
  sampler.record(stepper.time());
}

bool watch(Timeline& timeline, Stepper& stepper) {
  for (const Condition& condition : timeline.conditions()) {
    if (condition.subject.kind == Element::Kind::node) {
      stepper.show_node(condition.subject.index);
    } else {
      stepper.show_link(condition.subject.index);
    }
  }
  timeline.watch(stepper.time());
  return timeline.should_stop();
}

void march(const Run& run, const Grid& grid, Stepper& stepper, Sampler& sampler, Ranges& ranges,
           double stride) {
  const FlushSubnormals flush;
  Timeline timeline(run.plant, run.journal);
  timeline.watch(0);
  if (timeline.should_stop()) return;
  const std::size_t work = grid.points + 50 * stepper.network().joints.size() + 100;
  const std::size_t steps_per_check = std::max<std::size_t>(16, kWorkPerCheck / work);
  std::size_t next_check = std::min(steps_per_check, grid.steps);
  double rows = 1;
  for (std::size_t step = 1; step <= grid.steps; ++step) {
    // An event that falls on a step acts just after it, as one at t = 0 does.
    const auto count = static_cast<double>(step);
    timeline.step((count - 1e-6) * grid.step, count * grid.step);
    stepper.step();
    ranges.include(stepper.time());
    bool last = step == grid.steps;
    if (!timeline.conditions().empty() && watch(timeline, stepper)) last = true;
    if (step == next_check || last) {
      next_check += steps_per_check;
      const auto& progress = run.control.progress;
      if (progress && !progress(count / static_cast<double>(grid.steps)) && !last) {
        run.outcome.status = Status::interrupted;
        last = true;
      }
      if (last) stepper.catch_up();
      stepper.check_finite();
    }
    if (count + 0.5 > rows * stride || last) {
      record(sampler, stepper);
      ++rows;
    }
    if (last) return;
  }
}

}  // namespace

void run_water_hammer(const Run& run) {
  const int processors = available_processors();
  const int limit = run.control.threads;
  run_water_hammer(run, {}, {.threads = limit > 0 ? std::min(limit, processors) : processors});
}

void run_water_hammer(const Run& run, const DistrictOptions& districts, const TeamOptions& team) {
  const Grid grid = make_grid(run.plant);
  report_grid(grid, run.plant.model, run.journal);
  Stepper stepper(run.plant, run.journal, grid, districts, team);
  Sampler sampler(run.plant, run.recorder);
  const double stride = steps_per_row(run, grid, sampler.row_width());
  sampler.begin(std::ceil(static_cast<double>(grid.steps) / stride) + 1);
  for (const std::size_t node : sampler.nodes()) stepper.show_node(node);
  sampler.record(0);
  Ranges ranges(run.plant);
  try {
    if (!run.control.check_only) march(run, grid, stepper, sampler, ranges, stride);
  } catch (const SolveError& error) {
    run.outcome.status = Status::failed;
    run.outcome.failure = error.what();
  }
  stepper.finish();
  run.outcome.end_time = stepper.time();
  report_water_hammer(run, grid, stepper);
  ranges.write(run.outcome);
  const std::size_t steps = run.control.check_only ? grid.steps : stepper.steps_taken();
  run.outcome.attributes.push_back({"time_step", grid.step});
  run.outcome.attributes.push_back({"grid_points", static_cast<std::int64_t>(grid.points)});
  run.outcome.attributes.push_back({"steps", static_cast<std::int64_t>(steps)});
  run.outcome.attributes.push_back({"threads", std::int64_t{stepper.team().size()}});
  run.outcome.attributes.push_back({"simd", std::string(stepper.instruction_set())});
}

}  // namespace pipewave::solver
