// A blocked bundle catches up tile by tile. Each step of a tile starts and ends one point before
// the last, so it needs nothing from the tiles to come.
//
// Without cavities an invariant changes only by friction, which is small and bounded. So the heads
// that a tile can reach are known beforehand, and that decides how much work it needs: none for the
// envelope if it can set no record, and none for cavities if it cannot boil.
#if defined(PIPEWAVE_BLOCKING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_BLOCKING_INL_H
#undef PIPEWAVE_BLOCKING_INL_H
#else
#define PIPEWAVE_BLOCKING_INL_H
#endif

#include "solver/hammer/kernel/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

class CatchUp {
 public:
  HWY_INLINE CatchUp(Bundle& bundle, const Exchange& exchange)
      : bundle_(bundle),
        exchange_(exchange),
        steps_(bundle.behind),
        count_(tile_count(bundle.longest)) {
    for (int step = 0; step < steps_; ++step) {
      carried_[step] = load(bundle.inflow, std::ptrdiff_t{2} * step);
      earlier_forward_.include(carried_[step]);
      entering_backward_.include(load(bundle.inflow, std::ptrdiff_t{2} * step + 1));
    }
  }

  HWY_INLINE void run() {
    bool boiled_before = false;
    bool any_open = false;
    for (int index = 0; index < count_; ++index) {
      double* tile = bundle_.tiles + std::ptrdiff_t{kLanes} * kTileSize * index;
      start_ = std::ptrdiff_t{index} * kTilePoints;
      last_ = index + 1 == count_;
      const Bounds heads = bound_heads();
      // Cavities left by the last block lie in this tile's points or in the next one's.
      const bool suspect =
          boiled_before ||
          (bundle_.cavities &&
           (is_open(tile) || (!last_ && is_open(tile + std::ptrdiff_t{kLanes} * kTileSize))));
      const bool safe = hn::AllTrue(Tag(), heads.low > load(tile, kHighestFloor));
      if (suspect || !safe || steps_ % 2 != 0) {
        const Boiling seen = step_carefully(suspect);
        boiled_before = seen.any;
        any_open = any_open || seen.open;
        tile[kOpenCavity * kLanes] = seen.open ? 1 : 0;
      } else if (!step_safely(tile, heads)) {
        continue;
      }
      // Old marks are merely cautious, so they are renewed only now and then.
      if (exchange_.step % (std::size_t{4} * kLongestBlock) == 0) mark_quiet_range(tile);
    }
    bundle_.cavities = any_open;
    bundle_.behind = 0;
    stop_watching(bundle_, exchange_, steps_);
  }

 private:
  static HWY_INLINE bool is_open(const double* tile) { return tile[kOpenCavity * kLanes] != 0; }
  [[nodiscard]] HWY_INLINE std::ptrdiff_t first(int step) const {
    return std::max<std::ptrdiff_t>(0, start_ - step);
  }
  [[nodiscard]] HWY_INLINE std::ptrdiff_t end(int step) const {
    return last_ ? bundle_.longest + 1 : start_ + kTilePoints - step;
  }
  HWY_INLINE Pass pass(int step) {
    return {first(step), end(step), carried_[step],
            load(bundle_.inflow, std::ptrdiff_t{2} * step + 1)};
  }

  // The backward invariants that meet in a tile start in it; the forward ones, in it or the last.
  HWY_INLINE Bounds bound_heads() {
    const double* waves = bundle_.points.waves;
    Bounds forward;
    Bounds backward;
    const std::ptrdiff_t stop = std::min<std::ptrdiff_t>(end(0), bundle_.longest);
    for (std::ptrdiff_t x = start_; x < stop; ++x) {
      forward.include(load(waves, 2 * x + kForward));
      backward.include(load(waves, 2 * x + 2 + kBackward));
    }
    if (end(0) > bundle_.shortest) backward.include(entering_backward_);
    Bounds both = earlier_forward_;
    both.include(forward);
    earlier_forward_ = forward;
    swing_ = hn::Max(swing_, hn::Max(both.high - backward.low, backward.high - both.low));
    // While the drift is under a quarter of the swing, no swing grows past 1.5 times its bound.
    const V drift = all(2.25 * steps_) * swing_ * swing_;
    const V rounding = all(1e-9) * load(bundle_.law, kScale);
    const V slack =
        hn::IfThenElse(all(4) * drift <= swing_, drift + drift + rounding, all(HUGE_VAL));
    return {both.high + backward.high + slack, both.low + backward.low - slack};
  }

  HWY_INLINE Boiling step_carefully(bool suspect) {
    Boiling seen;
    for (int step = 0; step < steps_; ++step) {
      const Boiling now = pass_along<false>(bundle_, exchange_, exchange_.step + step + 1 - steps_,
                                            bundle_.points, pass(step), suspect || seen.any);
      seen = {seen.any || now.any, now.open};
    }
    return seen;
  }

  /// Whether the range may have widened.
  HWY_INLINE bool step_safely(const double* tile, const Bounds& heads) {
    const bool raises = !hn::AllTrue(Tag(), heads.high < load(tile, kQuietBelow));
    const bool lowers = !hn::AllTrue(Tag(), heads.low > load(tile, kQuietAbove));
    if (raises) {
      lowers ? step_quickly<true, true>() : step_quickly<true, false>();
    } else {
      lowers ? step_quickly<false, true>() : step_quickly<false, false>();
    }
    return raises || lowers;
  }

  /// The next tile of the waves or of the range.
  [[nodiscard]] HWY_INLINE Lookout look_ahead(const double* array) const {
    const std::ptrdiff_t stop = std::min<std::ptrdiff_t>(end(0) + kTilePoints, bundle_.longest + 1);
    return {array + 2 * kLanes * end(0), array + 2 * kLanes * stop};
  }

  template <bool kRaise, bool kLower>
  HWY_INLINE void step_quickly() {
    Lookout ahead = look_ahead(bundle_.points.waves);
    bool wants_range = kRaise || kLower;
    for (int step = 0; step < steps_; step += 2) {
      // At the very start, the second step's inflow waits in the spare point. At the very end, the
      // first step runs on into a spare point, so that the second reaches the last real one.
      if (start_ == 0) store(carried_[step + 1], bundle_.points.waves, kForward - 2);
      Pass leading = pass(step);
      if (last_) ++leading.end;
      leap<kRaise, kLower>(bundle_, leading, pass(step + 1), ahead);
      if (ahead.next >= ahead.end && std::exchange(wants_range, false)) {
        ahead = look_ahead(bundle_.points.range);
      }
    }
  }

  HWY_INLINE void mark_quiet_range(double* tile) const {
    V below = all(HUGE_VAL);
    V above = all(-HUGE_VAL);
    for (std::ptrdiff_t x = first(bundle_.block); x < end(0); ++x) {
      below = hn::Min(below, load(bundle_.points.range, 2 * x + kHighest));
      above = hn::Max(above, load(bundle_.points.range, 2 * x + kLowest));
    }
    store(below, tile, kQuietBelow);
    store(above, tile, kQuietAbove);
  }

  V carried_[kLongestBlock];  // by step: the forward invariant that enters the next tile
  Bounds earlier_forward_;
  Bounds entering_backward_;
  V swing_ = all(0);
  Bundle& bundle_;
  const Exchange& exchange_;
  int steps_;
  int count_;
  std::ptrdiff_t start_ = 0;
  bool last_ = false;
};

HWY_NOINLINE inline void catch_up(Bundle& bundle, const Exchange& exchange) {
  if (bundle.behind > 0) CatchUp(bundle, exchange).run();
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
