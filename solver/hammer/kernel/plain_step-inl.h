// One step of a plain bundle that is too short to be blocked. Such a bundle is bound by the cache,
// so it leaves its range alone in every other step: friction keeps the sum of the two waves, and
// the next step finds the heads there.
#if defined(PIPEWAVE_PLAIN_STEP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_PLAIN_STEP_INL_H
#undef PIPEWAVE_PLAIN_STEP_INL_H
#else
#define PIPEWAVE_PLAIN_STEP_INL_H
#endif

#include "solver/hammer/kernel/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// For points at which no cavity was open in their last step.
HWY_INLINE void widen_by_waves(Bundle& bundle, std::ptrdiff_t first, std::ptrdiff_t end) {
  const double* waves = bundle.points.waves;
  for (std::ptrdiff_t x = first; x < end; ++x) {
    widen(bundle.points.range, x, load(waves, 2 * x + kForward) + load(waves, 2 * x + kBackward));
  }
  bundle.range_is_behind = false;
}

/// Steps up to the first point that would boil, and returns it.
template <bool kWiden>
HWY_INLINE std::ptrdiff_t glide(const Bundle& bundle, const Pass& pass) {
  double* HWY_RESTRICT waves = bundle.points.waves;
  double* HWY_RESTRICT range = bundle.points.range;
  const double* floor = bundle.points.floor;
  const V top_floor = load(bundle.law, kTopFloor);
  const V reaches = load(bundle.law, kReaches);
  const std::ptrdiff_t inner_end = bundle.shortest;
  V forward = pass.forward;
  V old_backward = load(waves, kBackward);
  const std::ptrdiff_t end = pass.end;
  const auto step = [&](std::ptrdiff_t x, V next, V backward) PIPEWAVE_INLINE {
    prefetch(waves, 2 * x + kLookAhead, 2);
    if constexpr (kWiden) prefetch(range, 2 * x + kLookAhead, 2);
    const V head = forward + backward;
    if (HWY_UNLIKELY(any(head < top_floor) && any(head < load(floor, x)))) return false;
    const V old_forward = load(waves, 2 * x + kForward);
    apply_friction(forward, backward);
    store(forward, waves, 2 * x + kForward);
    store(backward, waves, 2 * x + kBackward);
    if constexpr (kWiden) {
      const V old_head = old_forward + old_backward;
      double* cell = range + 2 * x * kLanes;
      store(hn::Max(hn::Max(head, old_head), load(cell, kHighest)), cell, kHighest);
      store(hn::Min(hn::Min(head, old_head), load(cell, kLowest)), cell, kLowest);
      old_backward = next;
    }
    forward = old_forward;
    return true;
  };
  std::ptrdiff_t x = 0;
  for (; x < inner_end; ++x) {
    const V next = load(waves, 2 * x + 2 + kBackward);
    if (!step(x, next, next)) break;
  }
  if (x == inner_end) {
    for (; x < end; ++x) {
      const V next = load(waves, 2 * x + 2 + kBackward);
      const Mask inside = all(static_cast<double>(x)) < reaches;
      if (!step(x, next, hn::IfThenElse(inside, next, pass.backward))) break;
    }
  }
  pass.forward = forward;
  return x;
}

HWY_INLINE void step_plain(Bundle& bundle, const Exchange& exchange, V forward, V backward) {
  Pass pass{0, bundle.longest + 1, forward, backward};
  // What the next bundle reads before its points; most read nothing else of their ports.
  const double* next_ports = bundle.points.waves + 2 * kLanes * (pass.end + 1);
  const bool owes = bundle.features.period > 0;
  if (owes) prefetch(next_ports, kOwed, 1);
  prefetch(next_ports, kBias, 1);
  if (owes) prefetch(next_ports, kPortSize + kOwed, 1);
  prefetch(next_ports, kPortSize + kBias, 1 + kPlainLawSize + 4);
  if (HWY_LIKELY(!bundle.cavities)) {
    const bool behind = bundle.range_is_behind;
    pass.first = behind ? glide<true>(bundle, pass) : glide<false>(bundle, pass);
    bundle.range_is_behind = !behind;
    if (HWY_LIKELY(pass.first == pass.end)) return;
    widen_by_waves(bundle, behind ? pass.first : 0, behind ? pass.end : pass.first);
  }
  bundle.cavities =
      pass_along<false>(bundle, exchange, exchange.step, bundle.points, pass, true).open;
  stop_watching(bundle, exchange, 1);
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
