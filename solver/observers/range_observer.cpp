#include "solver/observers/range_observer.h"

#include <cmath>
#include <utility>

namespace pipewave::solver {

void RangeObserver::see(double time, Instant instant) {
  if (instant == Instant::survey) return;
  now_.clear();
  read(now_);
  if (instant == Instant::step_middle) {
    std::swap(middle_, now_);
    middle_time_ = time;
    return;
  }
  ranges_.reserve(now_.size());
  for (std::size_t i = ranges_.size(); i < now_.size(); ++i)
    ranges_.push_back(Extreme::of(now_[i]));
  if (instant == Instant::step_end && !middle_.empty()) include_peaks(time);
  for (std::size_t i = 0; i < now_.size(); ++i) include(time, i, now_[i]);
  if (instant == Instant::step_end) std::swap(start_, now_);
}

void RangeObserver::include(double time, std::size_t index, double value) {
  const bool falls = value < ranges_[index].lowest;
  ranges_[index].include(time, value);
  if (falls) fell(time, index);
}

// Those of the parabolas through the start, the middle and the end of the step.
void RangeObserver::include_peaks(double end_time) {
  for (std::size_t i = 0; i < middle_.size(); ++i) {
    const double slope = (now_[i] - start_[i]) / 2;
    const double bend = start_[i] - 2 * middle_[i] + now_[i];
    if (std::abs(slope) >= std::abs(bend)) continue;
    const double offset = -slope / bend;
    include(std::lerp(middle_time_, end_time, offset), i, middle_[i] + slope * offset / 2);
  }
  middle_.clear();
}

}  // namespace pipewave::solver
