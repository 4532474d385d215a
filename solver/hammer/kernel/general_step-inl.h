// One step of a bundle that is not plain, in two passes. Friction depends on the swing alone and
// leaves the head as it is; a cavity does the opposite. So friction goes first, and the pass over
// the heads is left out while they can neither boil nor set a record.
#if defined(PIPEWAVE_GENERAL_STEP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_GENERAL_STEP_INL_H
#undef PIPEWAVE_GENERAL_STEP_INL_H
#else
#define PIPEWAVE_GENERAL_STEP_INL_H
#endif

#include "solver/hammer/kernel/friction_kernel-inl.h"
#include "solver/hammer/kernel/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// Lets the cavity at a point take up its share of the waves, and returns the head.
HWY_INLINE V yield_to_cavity(Bundle& bundle, const Exchange& exchange, const PointRow& row,
                             std::ptrdiff_t x, V& forward, V& backward) {
  const bool gas = bundle.features.gas;
  const V before = load(row.cavity, x);
  const V refilled = forward + backward - before;
  const V boiling_head = load(row.floor, x);
  const V floor = exchange.clamp ? boiling_head : all(kNoFloor);
  const V after = gas ? gas_cavity(floor - refilled, load(bundle.law, kGas))
                      : hn::Max(floor - refilled, all(0));
  if (bundle.onset.step == 0) {
    note_onset(bundle, exchange.step, x,
               (gas ? refilled + after - all(kGasMargin) : refilled) < boiling_head);
  }
  store(after, row.cavity, x);
  if (!gas) store(hn::Max(after, load(row.largest, x)), row.largest, x);
  forward = forward + (after - before);
  backward = backward + (after - before);
  return gas ? refilled + after : hn::Max(refilled, floor);
}

template <bool kCavities, bool kHeadLaws>
HWY_NOINLINE void settle_heads(Bundle& bundle, const Exchange& exchange) {
  const PointRow row = bundle.points;
  const HeadLaws laws(bundle);
  const std::ptrdiff_t last = bundle.longest;
  V largest = all(0);
  for (std::ptrdiff_t x = 0; x <= last; ++x) {
    V forward = load(row.waves, 2 * x + kForward);
    V backward = load(row.waves, 2 * x + kBackward);
    V head = forward + backward;
    if constexpr (kCavities) {
      head = yield_to_cavity(bundle, exchange, row, x, forward, backward);
      largest = hn::Max(largest, load(row.cavity, x));
    }
    if constexpr (kHeadLaws) laws.apply(x, head, forward, backward);
    if constexpr (kCavities || kHeadLaws) {
      store(forward, row.waves, 2 * x + kForward);
      store(backward, row.waves, 2 * x + kBackward);
    }
    widen(row.range, x, head);
  }
  bundle.cavities = any(largest > all(0));
}

/// settle_heads() for free gas alone. Far from boiling, the cavity is gas/y less a short series in
/// t = gas/y², which needs no root; y is the head above the floor with no cavity.
HWY_NOINLINE inline void settle_gas(Bundle& bundle, const Exchange& exchange) {
  constexpr double kMostSeriesShare = 2e-3;  // the series then errs by 2e-10 of the cavity
  const PointRow row = bundle.points;
  const V gas = load(bundle.law, kGas);
  const V least = hn::Max(hn::Sqrt(gas * all(1 / kMostSeriesShare)), all(kGasMargin));
  for (std::ptrdiff_t x = 0, last = bundle.longest; x <= last; ++x) {
    const V forward = load(row.waves, 2 * x + kForward);
    const V backward = load(row.waves, 2 * x + kBackward);
    const V before = load(row.cavity, x);
    const V refilled = forward + backward - before;
    const V height = refilled - load(row.floor, x);
    const V inverse = all(1) / height;
    const V first = gas * inverse;
    const V share = first * inverse;
    const V series = hn::MulAdd(hn::MulAdd(share, all(-5), all(2)), share, all(-1));
    V after = hn::MulAdd(first * share, series, first);
    if (const Mask near = height < least; HWY_UNLIKELY(any(near))) {
      after = hn::IfThenElse(near, gas_cavity(hn::Neg(height), gas), after);
      if (bundle.onset.step == 0)
        note_onset(bundle, exchange.step, x, height + after < all(kGasMargin));
    }
    store(after, row.cavity, x);
    store(forward + (after - before), row.waves, 2 * x + kForward);
    store(backward + (after - before), row.waves, 2 * x + kBackward);
    widen(row.range, x, refilled + after);
  }
  bundle.cavities = true;
}

/// The whole bundle is one tile.
HWY_INLINE void mark_tile(const Bundle& bundle) {
  V below = all(HUGE_VAL);
  V above = all(-HUGE_VAL);
  V floor = all(kNoFloor);
  for (std::ptrdiff_t x = 0; x <= bundle.longest; ++x) {
    below = hn::Min(below, load(bundle.points.range, 2 * x + kHighest));
    above = hn::Max(above, load(bundle.points.range, 2 * x + kLowest));
    floor = hn::Max(floor, load(bundle.points.floor, x));
  }
  store(below, bundle.tiles, kQuietBelow);
  store(above, bundle.tiles, kQuietAbove);
  // The margin covers the rounding by which the two passes' heads differ.
  store(floor + all(1e-9), bundle.tiles, kHighestFloor);
}

template <bool kFitted>
HWY_INLINE Bounds move_waves(const Bundle& bundle, std::size_t step, const double* entering) {
  if (bundle.features.convolution == 0)
    return move_with_friction<kFitted, Convolution::none>(bundle, entering);
  return step % 2 == 1 ? move_with_friction<kFitted, Convolution::look_up>(bundle, entering)
                       : move_with_friction<kFitted, Convolution::renew>(bundle, entering);
}

/// `entering` holds a vector for each side.
HWY_NOINLINE inline void step_general(Bundle& bundle, const Exchange& exchange,
                                      const double* entering) {
  const Features& features = bundle.features;
  const Bounds heads = features.fitted ? move_waves<true>(bundle, exchange.step, entering)
                                       : move_waves<false>(bundle, exchange.step, entering);
  // Old marks are merely cautious, so they are renewed only now and then.
  if (exchange.step % 64 == 1 && !features.gas) mark_tile(bundle);
  const bool may_boil =
      features.gas || bundle.cavities || any(heads.low < load(bundle.tiles, kHighestFloor));
  if (features.memory() > 0) {
    (may_boil ? settle_heads<true, true> : settle_heads<false, true>)(bundle, exchange);
  } else if (features.gas) {
    settle_gas(bundle, exchange);
  } else if (may_boil) {
    settle_heads<true, false>(bundle, exchange);
  } else if (any(heads.high > load(bundle.tiles, kQuietBelow)) ||
             any(heads.low < load(bundle.tiles, kQuietAbove))) {
    settle_heads<false, false>(bundle, exchange);
  }
  stop_watching(bundle, exchange, 1);
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
