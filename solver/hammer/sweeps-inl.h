// Passes along a bundle: one step in place, or kLeap steps at once.
#if defined(PIPEWAVE_SWEEPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_SWEEPS_INL_H
#undef PIPEWAVE_SWEEPS_INL_H
#else
#define PIPEWAVE_SWEEPS_INL_H
#endif

#include "solver/hammer/point_laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

HWY_NOINLINE inline void note_onset(Bundle& bundle, const Exchange& exchange, std::size_t step,
                                    int point, Mask boiling) {
  const Mask real = hn::And(boiling, all(point) <= load(bundle.law, kReaches));
  if (bundle.onset.step > 0 || !any(real)) return;
  bundle.onset = {step, point, static_cast<int>(hn::FindFirstTrue(Tag(), real))};
  if (!exchange.clamp) std::fill_n(bundle.floor, (bundle.longest + 1) * kLanes, kNoFloor);
}

/// One step of points 0 to `last`, in place. `forward` enters at point 0. Until a point boils,
/// cavities cost one comparison. Returns whether any cavity is open afterwards.
template <class PointLaw, bool kIsCap>
HWY_INLINE bool sweep(Bundle& bundle, const Exchange& exchange, std::size_t step, double* cells,
                      int last, V forward, bool cavities) {
  const PointLaw law(bundle);
  constexpr std::ptrdiff_t kStride = kIsCap ? kCellSize : 1;
  const double* floors = kIsCap ? cells + kCapFloor * kLanes : bundle.floor;
  double* volumes = kIsCap ? cells + kCapCavity * kLanes : bundle.cavity;
  const auto finish = [&](std::ptrdiff_t x, V head, V leaving, V backward) HWY_ATTR {
    double* cell = cells + x * kCellSize * kLanes;
    law.apply(x, head, leaving, backward);
    forward = load(cell, kForward);
    store(leaving, cell, kForward);
    store(backward, cell, kBackward);
    if constexpr (!kIsCap) {
      store(hn::Max(load(cell, kHighest), head), cell, kHighest);
      store(hn::Min(load(cell, kLowest), head), cell, kLowest);
    }
  };
  const bool gas = PointLaw::kGeneral && bundle.features.gas;
  std::ptrdiff_t x = 0;
  if (!cavities && !gas) {
    for (;; ++x) {
      if (x > last) return false;
      const V backward = load(cells, (x + 1) * kCellSize + kBackward);
      const V head = forward + backward;
      const Mask boiling = head < load(floors, x * kStride);
      if (HWY_UNLIKELY(any(boiling))) {
        if constexpr (!kIsCap) note_onset(bundle, exchange, step, x, boiling);
        break;
      }
      finish(x, head, forward, backward);
    }
  }
  V open = all(0);
  for (; x <= last; ++x) {
    const V backward = load(cells, (x + 1) * kCellSize + kBackward);
    const V floor = load(floors, x * kStride);
    const V before = load(volumes, x * kStride);
    const V refilled = forward + backward - before;
    V after = hn::Max(floor - refilled, all(0));
    V head = hn::Max(refilled, floor);
    if (gas) {
      after = gas_cavity(floor - refilled, load(bundle.law, kGas));
      head = refilled + after;
      const Mask boiling = head <= floor + all(kGasMargin);
      if (bundle.onset.step == 0 && any(boiling)) note_onset(bundle, exchange, step, x, boiling);
    }
    store(after, volumes, x * kStride);
    open = hn::Or(open, hn::VecFromMask(Tag(), after > all(0)));
    const V growth = after - before;
    finish(x, head, forward + growth, backward + growth);
  }
  return any(hn::MaskFromVec(open));
}

/// kLeap steps of a plain bundle with no cavity, from `from` into `to`. Each step trails the one
/// before by a point, so the values between steps stay in registers. What enters during the leap
/// must already wait in the spare cells, which pass it on without loss. Returns false, with `from`
/// unharmed, if a point boils.
HWY_INLINE bool leap(const Bundle& bundle, const double* HWY_RESTRICT from,
                     double* HWY_RESTRICT to) {
  const V resistance = load(bundle.law, kResistance);
  const V reaches = load(bundle.law, kReaches);
  const double* HWY_RESTRICT floors = bundle.floor;
  V even[kLeap - 1];
  V odd[kLeap - 1];
  V highs[kLeap - 1];
  V lows[kLeap - 1];
  for (int level = 0; level + 1 < kLeap; ++level) {
    even[level] = odd[level] = highs[level] = lows[level] = all(0);
  }
  V boiling = all(0);
  const auto advance = [&](std::ptrdiff_t x, V* waiting, auto at_edge) HWY_ATTR {
    V forward = load(from, (x - 1) * kCellSize + kForward);
    V backward = load(from, (x + 1) * kCellSize + kBackward);
    V high = load(from, x * kCellSize + kHighest);
    V low = load(from, x * kCellSize + kLowest);
#pragma GCC unroll 4
    for (int level = 0; level < kLeap; ++level) {
      const V head = forward + backward;
      V loss = square_loss(resistance, forward - backward);
      if constexpr (at_edge) {
        const V point = all(static_cast<double>(x - level));
        loss = hn::IfThenElseZero(hn::And(point >= all(0), point <= reaches), loss);
      }
      high = hn::Max(high, head);
      low = hn::Min(low, head);
      forward = forward - loss;
      backward = backward + loss;
      if (level + 1 == kLeap) break;
      std::swap(forward, waiting[level]);
      std::swap(high, highs[level]);
      std::swap(low, lows[level]);
    }
    const std::ptrdiff_t done = x - (kLeap - 1);
    store(forward, to, done * kCellSize + kForward);
    store(backward, to, done * kCellSize + kBackward);
    store(high, to, done * kCellSize + kHighest);
    store(low, to, done * kCellSize + kLowest);
    boiling = hn::Or(boiling, hn::VecFromMask(Tag(), low < load(floors, done)));
  };
  std::ptrdiff_t x = 1 - kLeap;
  for (; x < kLeap - 1; x += 2) {
    advance(x, even, std::true_type());
    advance(x + 1, odd, std::true_type());
  }
  for (const std::ptrdiff_t end = bundle.shortest; x < end; x += 2) {
    advance(x, even, std::false_type());
    advance(x + 1, odd, std::false_type());
  }
  for (const std::ptrdiff_t end = bundle.longest + kLeap; x < end; x += 2) {
    advance(x, even, std::true_type());
    advance(x + 1, odd, std::true_type());
  }
  return !any(hn::MaskFromVec(boiling));
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
