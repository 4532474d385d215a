// Passes along a row of points, in place: one careful step, or two quick ones at once.
#if defined(PIPEWAVE_SWEEPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_SWEEPS_INL_H
#undef PIPEWAVE_SWEEPS_INL_H
#else
#define PIPEWAVE_SWEEPS_INL_H
#endif

#include "solver/hammer/kernel/point_laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// Points `first` up to `end` in one step. `forward` enters the first, and is left holding what
/// would enter the next; `backward` enters each lane's last point, and the idle ones beyond it.
struct Pass {
  std::ptrdiff_t first;
  std::ptrdiff_t end;
  V& forward;
  V backward;
};

/// What a pass saw of cavities.
struct Boiling {
  bool any = false;
  bool open = false;  // afterwards
};

HWY_INLINE void note_onset(Bundle& bundle, std::size_t step, std::ptrdiff_t point, Mask boiling) {
  if (!any(boiling)) return;
  bundle.onset = {step, static_cast<int>(point),
                  static_cast<int>(hn::FindFirstTrue(Tag(), boiling))};
}

/// When no cavities are modelled, only the first onset matters. This ends the search for more.
HWY_INLINE void stop_watching(Bundle& bundle, const Exchange& exchange, std::size_t steps) {
  if (HWY_LIKELY(exchange.clamp || bundle.onset.step == 0 ||
                 bundle.onset.step + steps <= exchange.step))
    return;
  std::fill_n(bundle.points.floor, (bundle.longest + 1) * kLanes, kNoFloor);
  for (int tile = 0; bundle.block > 0 && tile < tile_count(bundle.longest); ++tile) {
    store(all(kNoFloor), bundle.tiles, tile * kTileSize + kHighestFloor);
  }
}

HWY_INLINE void widen(double* range, std::ptrdiff_t point, V head) {
  store(hn::Max(load(range, 2 * point + kHighest), head), range, 2 * point + kHighest);
  store(hn::Min(load(range, 2 * point + kLowest), head), range, 2 * point + kLowest);
}

/// One step of a plain bundle. Until a point boils, cavities cost one comparison, unless some may
/// already be open.
template <bool kIsCap>
HWY_INLINE Boiling pass_along(Bundle& bundle, const Exchange& exchange, std::size_t step,
                              const PointRow row, const Pass& pass, bool cavities) {
  const V reaches = load(bundle.law, kReaches);
  const std::ptrdiff_t inner_end =
      kIsCap ? pass.end : std::min<std::ptrdiff_t>(pass.end, bundle.shortest);
  V forward = pass.forward;
  const auto arriving = [&](std::ptrdiff_t x) PIPEWAVE_INLINE {
    const V backward = load(row.waves, 2 * x + 2 + kBackward);
    if (kIsCap || HWY_LIKELY(x < inner_end)) return backward;
    return hn::IfThenElse(all(static_cast<double>(x)) < reaches, backward, pass.backward);
  };
  const auto finish = [&](std::ptrdiff_t x, V head, V leaving, V backward) PIPEWAVE_INLINE {
    apply_friction(leaving, backward);
    forward = load(row.waves, 2 * x + kForward);
    store(leaving, row.waves, 2 * x + kForward);
    store(backward, row.waves, 2 * x + kBackward);
    if constexpr (!kIsCap) widen(row.range, x, head);
  };
  const V top_floor = load(bundle.law, kTopFloor);
  std::ptrdiff_t x = pass.first;
  for (; !cavities && x < pass.end; ++x) {
    const V backward = arriving(x);
    const V head = forward + backward;
    if (HWY_UNLIKELY(any(head < top_floor) && any(head < load(row.floor, x)))) break;
    finish(x, head, forward, backward);
  }
  Mask open = all(0) > all(0);
  Mask was_open = open;
  for (; x < pass.end; ++x) {
    const V backward = arriving(x);
    const V before = load(row.cavity, x);
    const V refilled = forward + backward - before;
    const V boiling_head = load(row.floor, x);
    const V floor = exchange.clamp ? boiling_head : all(kNoFloor);
    const V after = hn::Max(floor - refilled, all(0));
    if (!kIsCap && (bundle.onset.step == 0 || bundle.onset.step > step)) {
      note_onset(bundle, step, x, refilled < boiling_head);
    }
    store(after, row.cavity, x);
    if constexpr (!kIsCap) store(hn::Max(after, load(row.largest, x)), row.largest, x);
    open = hn::Or(open, after > all(0));
    was_open = hn::Or(was_open, before > all(0));
    const V growth = after - before;
    finish(x, hn::Max(refilled, floor), forward + growth, backward + growth);
  }
  pass.forward = forward;
  return {any(hn::Or(open, was_open)), any(open)};
}

/// Asks for the next tile's memory a little at a time, so that it arrives while this one is worked.
struct Lookout {
  const double* next = nullptr;
  const double* end = nullptr;

  HWY_INLINE void fetch() {
    if (next >= end) return;
    __builtin_prefetch(next, 0, 2);  // into the second cache
    next += kCacheLine;
  }
};

/// A point after the first of two steps.
struct Halfway {
  V forward;
  V backward;
  V head;
};

/// Two steps of a plain bundle in which nothing can boil. The second trails the first by a point,
/// so the values between them stay in registers. The second pass starts and ends a point early.
/// Each side of the range is widened only if asked.
template <bool kRaise, bool kLower>
HWY_INLINE void leap(const Bundle& bundle, const Pass& pass, const Pass& second, Lookout& ahead) {
  double* HWY_RESTRICT waves = bundle.points.waves;
  double* HWY_RESTRICT range = bundle.points.range;
  const V reaches = load(bundle.law, kReaches);
  V forward = pass.forward;
  V next_forward = second.forward;
  V waiting = load(waves, 2 * pass.first - 2 + kForward);
  V waiting_head = all(0);
  if constexpr (kRaise || kLower) {
    waiting_head = load(range, 2 * pass.first - 2 + (kRaise ? kHighest : kLowest));
  }
  V last_backward = all(0);
  const auto widen_at = [&](std::ptrdiff_t x, [[maybe_unused]] V high, [[maybe_unused]] V low)
                            PIPEWAVE_INLINE {
                              [[maybe_unused]] double* cell = range + 2 * x * kLanes;
                              if constexpr (kRaise)
                                store(hn::Max(load(cell, kHighest), high), cell, kHighest);
                              if constexpr (kLower)
                                store(hn::Min(load(cell, kLowest), low), cell, kLowest);
                            };
  const auto lead = [&](std::ptrdiff_t x, V backward) PIPEWAVE_INLINE {
    Halfway point{forward, backward, forward + backward};
    apply_friction(point.forward, point.backward);
    forward = load(waves, 2 * x + kForward);
    return point;
  };
  const auto lead_inside = [&](std::ptrdiff_t x) PIPEWAVE_INLINE {
    return lead(x, load(waves, 2 * x + 2 + kBackward));
  };
  const auto trail = [&](std::ptrdiff_t x, const Halfway& point, V backward) PIPEWAVE_INLINE {
    const V next_head = next_forward + backward;
    apply_friction(next_forward, backward);
    store(next_forward, waves, 2 * x - 2 + kForward);
    store(backward, waves, 2 * x - 2 + kBackward);
    widen_at(x - 1, hn::Max(waiting_head, next_head), hn::Min(waiting_head, next_head));
    last_backward = point.backward;
    waiting_head = point.head;
    next_forward = waiting;
    waiting = point.forward;
  };
  std::ptrdiff_t x = pass.first;
  const std::ptrdiff_t inner_end = std::min<std::ptrdiff_t>(pass.end, bundle.shortest);
  // The first step runs two points ahead, or the second would fill the scheduler while it waits.
  if (x + 1 < inner_end) {
    Halfway even = lead_inside(x);
    Halfway odd = lead_inside(x + 1);
    for (; x + 3 < inner_end; x += 2) {
      ahead.fetch();
      const Halfway next_even = lead_inside(x + 2);
      trail(x, even, even.backward);
      const Halfway next_odd = lead_inside(x + 3);
      trail(x + 1, odd, odd.backward);
      even = next_even;
      odd = next_odd;
    }
    trail(x++, even, even.backward);
    trail(x++, odd, odd.backward);
  }
  for (; x < pass.end; ++x) {
    const V place = all(static_cast<double>(x));
    const Halfway point =
        lead(x, hn::IfThenElse(place < reaches, load(waves, 2 * x + 2 + kBackward), pass.backward));
    trail(x, point, hn::IfThenElse(place <= reaches, point.backward, second.backward));
  }
  store(waiting, waves, 2 * x - 2 + kForward);
  store(last_backward, waves, 2 * x - 2 + kBackward);
  widen_at(x - 1, waiting_head, waiting_head);
  pass.forward = forward;
  second.forward = next_forward;
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
