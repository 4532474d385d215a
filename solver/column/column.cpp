#include "solver/column/column.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "models/errors.h"
#include "solver/column/equations.h"
#include "solver/column/implicit_steps.h"

namespace pipewave::solver {
namespace {

constexpr double kDefaultRows = 1000;

/// The integrator's shortest step, as a share of a crossing's.
constexpr double kLeastStepShare = 1e-3;
/// The integrator has failed if this many of its steps and restarts pass within this share of the
/// run.
constexpr std::size_t kPatience = 200'000;
constexpr std::size_t kStepsInRestart = 20;
constexpr double kLeastProgress = 1e-3;
/// It crawls if this many steps are no longer, in the mean, than this many of a crossing's.
constexpr std::size_t kStepsInCrawl = 300;
constexpr double kCrawl = 10;
constexpr int kFailuresBeforeStride = 8;
/// As shares of the run.
constexpr double kLongestStride = 2e-4;
constexpr double kNoticeableStrides = 0.01;

/// Implicit steps cross each discontinuity, and the integrator runs from there to the next.
class RigidColumn final : public Method {
 public:
  explicit RigidColumn(const Run& run)
      : run_(run),
        duration_(run.plant.network.analysis.duration),
        interval_(run.plant.network.output.interval.value_or(duration_ / kDefaultRows)),
        equations_(run.plant, run.timeline, run.numerics.tolerance),
        implicit_(run.plant, run.timeline, run.journal),
        integrator_(equations_, kLeastStepShare * implicit_.step()) {}

  [[nodiscard]] double expected_rows() const override {
    return std::ceil(duration_ / interval_ - 1e-9) + 1;
  }
  [[nodiscard]] double time() const override { return time_; }
  [[nodiscard]] double share_done() const override { return time_ / duration_; }

  // What follows a step depends on the events that the loop has scheduled since.
  void advance() override {
    if (std::exchange(crossed_, false)) {
      begin_leg();
    } else if (leg_) {
      review(*leg_);
    }
    if (leg_ && integrate(*leg_)) return;
    if (!run_.timeline.should_stop()) cross();
  }

  void record() override { record(time_); }

  void finish(RunResult& result) override {
    implicit_.write();
    tell_of_strides();
    result.steps = steps_;
    result.restarts = restarts_;
  }

 private:
  /// The integrator's way from one crossing to the next.
  struct Leg {
    double began;
    double limit;
    double mark;  // where it was when last checked for crawling
    std::size_t steps = 0;
    bool at_limit = false;
  };

  [[nodiscard]] double next_limit() const {
    return std::min(duration_, run_.timeline.next_corner(time_));
  }

  void cross() {
    const double from = time_;
    const auto remember = [this] { equations_.gather(rates_); };
    time_ = implicit_.cross(from, remember);
    if (equations_.has_loose_heads()) {
      time_ = implicit_.cross(implicit_.outlast_impulse(time_, next_limit() - 3 * implicit_.step()),
                              remember);
    }
    time_ = std::min(duration_, time_);
    equations_.gather(y_);
    // The heads before the last step were only a guess, so they get no rate.
    for (std::size_t i = 0; i < y_.size(); ++i) {
      rates_[i] = equations_.is_head(i) ? 0 : (y_[i] - rates_[i]) / implicit_.step();
    }
    run_.observers.count(time_ - from);
    run_.observers.see(from, Instant::step_end);
    while (row_time() <= time_) record(row_time());
    crossed_ = true;
    ++restarts_;
    spend(kStepsInRestart);
  }

  void begin_leg() {
    const double limit = next_limit();
    if (limit <= time_ + implicit_.step()) return;
    equations_.freeze(limit);
    integrator_.restart(time_, y_, rates_, std::max(implicit_.step(), stride_), limit);
    leg_ = Leg{.began = time_, .limit = limit, .mark = time_};
  }

  /// Takes one step of the integrator. False if it stalls.
  bool integrate(Leg& leg) {
    const Integrator::Stop stop = integrator_.advance();
    if (stop == Integrator::Stop::stalled) {
      equations_.load(time_, y_);
      end_leg(leg, has_lasted(leg));
      return false;
    }
    take_in_step(integrator_.time());
    leg.at_limit = stop == Integrator::Stop::limit;
    ++leg.steps;
    ++steps_;
    spend(1);
    return true;
  }

  /// Ends the leg if an event is due, a mode must switch, or the integrator crawls.
  void review(Leg& leg) {
    if (leg.at_limit || run_.timeline.next_corner(time_) < leg.limit) {
      end_leg(leg, true);
    } else if (equations_.must_switch()) {
      end_leg(leg, has_lasted(leg));
    } else if (leg.steps % kStepsInCrawl == 0 &&
               time_ - std::exchange(leg.mark, time_) < kStepsInCrawl * kCrawl * implicit_.step()) {
      crawled_ = crawled_ || failures_ >= kFailuresBeforeStride;
      end_leg(leg, false);
    }
  }

  /// A leg that ends at once has stopped for a root that a crossing does not find.
  [[nodiscard]] bool has_lasted(const Leg& leg) const {
    return time_ - leg.began > kStepsInCrawl * std::max(implicit_.step(), stride_);
  }

  void end_leg(const Leg& leg, bool went_well) {
    if (went_well) {
      failures_ = 0;
      stride_ = 0;
    } else {
      stride(leg.limit);
    }
    leg_.reset();
  }

  // Where stores meet with next to no loss between them, rounding spoils short steps more than long
  // ones. So each failure in a row doubles an implicit Euler step, which IDA then starts from.
  void stride(double limit) {
    if (++failures_ <= kFailuresBeforeStride) return;
    stride_ = std::min(2 * std::max(stride_, implicit_.step()), kLongestStride * duration_);
    const double length =
        std::min({stride_, limit - time_ - 2 * implicit_.step(), row_time() - time_});
    if (length <= implicit_.step()) return;
    const bool smooth = implicit_.stride(time_, length);
    time_ += length;
    run_.observers.count(length);
    if (strode_ == 0) first_stride_ = time_;
    strode_ += length;
    if (smooth) run_.observers.see(time_, Instant::step_end);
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

  void go_to(double time) {
    equations_.load(time, integrator_.at(time));
    time_ = std::max(time_, time);
  }

  /// Rows, extremes and totals over the step that ends at `to`, where it leaves the plant.
  void take_in_step(double to) {
    const double from = time_;
    equations_.load(from, y_);
    Observers& observers = run_.observers;
    // The weights are Simpson's.
    observers.count((to - from) / 6);
    while (row_time() <= to) {
      go_to(row_time());
      observers.see(row_time(), Instant::within_step);
      record(row_time());
    }
    go_to((from + to) / 2);
    observers.count((to - from) * 4 / 6);
    observers.see((from + to) / 2, Instant::step_middle);
    go_to(to);
    observers.count((to - from) / 6);
    observers.see(to, Instant::step_end);
    equations_.widen_scales();
    equations_.gather(y_);
  }

  [[nodiscard]] double row_time() const {
    const double time = static_cast<double>(rows_) * interval_;
    // The last row is at the end itself, with no twin a rounding error before it.
    return time > duration_ * (1 - 1e-12) ? HUGE_VAL : time;
  }

  void record(double time) {
    run_.plant.fill_rigid_pipes();
    run_.rows.record(time);
    ++rows_;
  }

  void spend(std::size_t effort) {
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
  Equations equations_;
  ImplicitSteps implicit_;
  Integrator integrator_;
  std::vector<double> y_, rates_;
  double time_ = 0;
  bool crossed_ = false;  // in the last step
  std::optional<Leg> leg_;
  std::size_t rows_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t restarts_ = 0;
  std::size_t effort_ = 0;
  double effort_from_ = 0;
  int failures_ = 0;      // in a row
  bool crawled_ = false;  // whether strides have smoothed a motion that was too quick
  double stride_ = 0;
  double strode_ = 0;  // in all
  double first_stride_ = 0;
};

}  // namespace

std::unique_ptr<Method> rigid_column(const Run& run) {
  const Operation& operation = run.plant.network.operation;
  if (!operation.patterns.empty() || !operation.controls.empty() || !operation.rules.empty()) {
    run.journal.warn(
        "patterns, controls and rules set only the start of a rigid column; use events, or an "
        "extended_period");
  }
  return std::make_unique<RigidColumn>(run);
}

}  // namespace pipewave::solver
