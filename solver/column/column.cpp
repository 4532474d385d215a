#include "solver/column/column.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/errors.h"
#include "solver/column/bridge.h"
#include "solver/column/caveats.h"
#include "solver/column/equations.h"
#include "solver/column/overreach.h"
#include "solver/core/gas_checks.h"
#include "solver/core/meters.h"
#include "solver/core/rationing.h"
#include "solver/core/sampler.h"
#include "solver/core/survey.h"

namespace pipewave::solver {
namespace {

constexpr double kDefaultRows = 1000;

/// The integrator's shortest step, as a share of a bridge's.
constexpr double kLeastStepShare = 1e-3;
/// The integrator has failed if this many of its steps and restarts pass within this share of the
/// run.
constexpr std::size_t kPatience = 200'000;
constexpr std::size_t kStepsInRestart = 20;
constexpr double kLeastProgress = 1e-3;
/// It crawls if this many steps are no longer, in the mean, than this many of a bridge's.
constexpr std::size_t kStepsInCrawl = 300;
constexpr double kCrawl = 10;
constexpr int kFailuresBeforeStride = 8;
/// As shares of the run.
constexpr double kLongestStride = 2e-4;
constexpr double kNoticeableStrides = 0.01;

class ColumnRun {
 public:
  explicit ColumnRun(const Run& run)
      : run_(run),
        duration_(run.plant.model.analysis.duration),
        interval_(run.plant.model.output.interval.value_or(duration_ / kDefaultRows)),
        timeline_(run.plant, run.journal),
        equations_(run.plant, timeline_),
        bridge_(run.plant, timeline_, run.journal),
        integrator_(equations_, kLeastStepShare * bridge_.step()),
        sampler_(run.plant, run.recorder),
        survey_(run.plant),
        meters_(run.plant),
        overreach_(run.plant) {}

  void execute() {
    sampler_.begin(std::ceil(duration_ / interval_ - 1e-9) + 1);
    record(0);
    shortages_.watch(run_.plant, 0);
    try {
      if (!run_.control.check_only) march();
    } catch (const SolveError& error) {
      run_.outcome.status = Status::failed;
      run_.outcome.failure = error.what();
    }
    run_.outcome.end_time = std::max(time_, last_row_);
    bridge_.write();
    tell_of_strides();
    overreach_.write(run_.journal);
    shortages_.warn(run_.plant.model, run_.journal);
    survey_.write(run_);
    if (run_.control.check_only) return;
    judge_column(run_);
    meters_.write(run_.outcome);
    run_.outcome.attributes.push_back({"steps", static_cast<std::int64_t>(steps_)});
    run_.outcome.attributes.push_back({"restarts", static_cast<std::int64_t>(restarts_)});
  }

 private:
  void march() {
    timeline_.watch(0);
    while (!over()) {
      bridge();
      const double limit = std::min(duration_, timeline_.next_corner(time_));
      if (over() || limit <= time_ + bridge_.step()) continue;
      if (integrate(limit)) {
        failures_ = 0;
        stride_ = 0;
      } else {
        stride(limit);
      }
    }
    if (time_ > last_row_) record(time_);
  }

  [[nodiscard]] bool over() const {
    return time_ >= duration_ || timeline_.should_stop() || run_.outcome.status != Status::complete;
  }

  void bridge() {
    const double from = time_;
    const auto remember = [this] { equations_.gather(rates_); };
    time_ = bridge_.cross(from, remember);
    if (equations_.has_loose_heads()) {
      const double limit = std::min(duration_, timeline_.next_corner(time_)) - 3 * bridge_.step();
      time_ = bridge_.cross(bridge_.outlast_impulse(time_, limit), remember);
    }
    time_ = std::min(duration_, time_);
    equations_.gather(y_);
    // The heads before the last step were only a guess, so they get no rate.
    for (std::size_t i = 0; i < y_.size(); ++i) {
      rates_[i] = equations_.is_head(i) ? 0 : (y_[i] - rates_[i]) / bridge_.step();
    }
    meters_.add(time_ - from);
    survey_.read(end_);
    survey_.include(from, end_);
    watch(from);
    while (row_time() <= time_) record(row_time());
    timeline_.watch(time_);
    ++restarts_;
    spend(kStepsInRestart);
  }

  /// Runs until a mode must switch or an event is due. False if the integrator stalls or crawls, or
  /// stops at once for a root that a bridge does not find.
  bool integrate(double limit) {
    equations_.freeze(limit);
    integrator_.restart(time_, y_, rates_, std::max(bridge_.step(), stride_), limit);
    const double began = time_;
    double mark = time_;
    for (std::size_t count = 1;; ++count) {
      const Integrator::Stop stop = integrator_.advance();
      if (stop == Integrator::Stop::stalled) {
        equations_.load(time_, y_);
        break;
      }
      take_in_step(integrator_.time());
      timeline_.watch(time_);
      ++steps_;
      spend(1);
      if (stop == Integrator::Stop::limit || over() || timeline_.next_corner(time_) < limit)
        return true;
      if (equations_.must_switch()) break;
      if (count % kStepsInCrawl != 0) continue;
      if (time_ - std::exchange(mark, time_) < kStepsInCrawl * kCrawl * bridge_.step()) {
        crawled_ = crawled_ || failures_ >= kFailuresBeforeStride;
        return false;
      }
    }
    return time_ - began > kStepsInCrawl * std::max(bridge_.step(), stride_);
  }

  // Where stores meet with next to no loss between them, rounding spoils short steps more than long
  // ones. So each failure in a row doubles an implicit Euler step, which IDA then starts from.
  void stride(double limit) {
    if (++failures_ <= kFailuresBeforeStride) return;
    stride_ = std::min(2 * std::max(stride_, bridge_.step()), kLongestStride * duration_);
    const double length =
        std::min({stride_, limit - time_ - 2 * bridge_.step(), row_time() - time_});
    if (length <= bridge_.step() || over()) return;
    const bool smooth = bridge_.stride(time_, length);
    time_ += length;
    meters_.add(length);
    if (strode_ == 0) first_stride_ = time_;
    strode_ += length;
    if (!smooth) return;
    survey_.read(end_);
    survey_.include(time_, end_);
  }

  void tell_of_strides() const {
    if (strode_ <= (crawled_ ? 0 : kNoticeableStrides * duration_)) return;
    run_.journal.warn(fmt::format(
        "from t = {:.6g} s, {:.3g} s of the run did not keep the tolerance, and took implicit "
        "steps "
        "of up to {:.2g} s; look for a store that is too small, or a store or regulating valve "
        "with no pipe or loss between it "
        "and another",
        first_stride_, strode_, kLongestStride * duration_));
  }

  void watch(double time) {
    shortages_.watch(run_.plant, time);
    overreach_.watch(time);
  }

  void show(double time) { equations_.load(time, integrator_.at(time)); }

  /// Rows, extremes and totals over the step that ends at `to`, where it leaves the plant.
  void take_in_step(double to) {
    const double from = time_;
    equations_.load(from, y_);
    meters_.add((to - from) / 6);
    while (row_time() <= to) {
      show(row_time());
      survey_.read(middle_);
      survey_.include(row_time(), middle_);
      record(row_time());
    }
    std::swap(start_, end_);
    show((from + to) / 2);
    meters_.add((to - from) * 4 / 6);
    survey_.read(middle_);
    show(to);
    meters_.add((to - from) / 6);
    survey_.read(end_);
    survey_.include_peaks(from, to, start_, middle_, end_);
    survey_.include(to, end_);
    watch(to);
    equations_.widen_scales();
    equations_.gather(y_);
    time_ = to;
  }

  [[nodiscard]] double row_time() const {
    const double time = static_cast<double>(rows_) * interval_;
    // The last row is at the end itself, with no twin a rounding error before it.
    return time > duration_ * (1 - 1e-12) ? HUGE_VAL : time;
  }

  void record(double time) {
    last_row_ = time;
    if (time > 0) check_gas_lines(run_.plant, time);
    run_.plant.fill_rigid_pipes();
    sampler_.record(time);
    ++rows_;
  }

  void spend(std::size_t effort) {
    const auto& progress = run_.control.progress;
    if (progress && !progress(time_ / duration_) && time_ < duration_)
      run_.outcome.status = Status::interrupted;
    effort_ += effort;
    if (effort_ < kPatience) return;
    if (time_ - effort_from_ < kLeastProgress * duration_) {
      throw SolveError(fmt::format(
          "at t = {:.6g} s, the integrator cannot follow {}: its steps have shrunk to {:.2g} s; "
          "look there for a change that is too quick, or a store that is too small",
          time_, equations_.name_of_unknown(integrator_.worst_unknown()),
          (time_ - effort_from_) / kPatience));
    }
    effort_ = 0;
    effort_from_ = time_;
  }

  const Run& run_;
  double duration_;
  double interval_;
  Timeline timeline_;
  Equations equations_;
  Bridge bridge_;
  Integrator integrator_;
  Sampler sampler_;
  Survey survey_;
  Meters meters_;
  Shortages shortages_;
  Overreach overreach_;
  std::vector<double> y_, rates_;
  Survey::Values start_, middle_, end_;
  double time_ = 0;
  double last_row_ = 0;
  std::size_t rows_ = 0;
  std::size_t steps_ = 0;
  std::size_t restarts_ = 0;
  std::size_t effort_ = 0;
  double effort_from_ = 0;
  int failures_ = 0;      // in a row
  bool crawled_ = false;  // whether strides have smoothed a motion that was too quick
  double stride_ = 0;
  double strode_ = 0;  // in all
  double first_stride_ = 0;
};

}  // namespace

void run_rigid_column(const Run& run) {
  ration_ahead(run.plant);
  ColumnRun(run).execute();
}

}  // namespace pipewave::solver
