// Unsteady friction. Each term z ← keep·z + Δd adds gain·z to the loss. The terms hold only
// changes, and are a small part of the loss, so floats carry them: one vector holds two points.
//
// All but gain·Δd of a loss is known a step ahead. So the terms, which do not fit in the first
// cache, are visited only every second step. Between visits each point has one slot: it holds that
// known part, and then the swing of the step that used it.
#if defined(PIPEWAVE_CONVOLUTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_CONVOLUTION_INL_H
#undef PIPEWAVE_CONVOLUTION_INL_H
#else
#define PIPEWAVE_CONVOLUTION_INL_H
#endif

#include "solver/hammer/kernel/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR
using Pair = std::array<float, 2>;
HWY_INLINE Pair load_pair(const double* array, std::ptrdiff_t index) {
  return std::bit_cast<Pair>(array[index]);
}
HWY_INLINE void store_pair(Pair pair, double* array, std::ptrdiff_t index) {
  array[index] = std::bit_cast<double>(pair);
}
HWY_INLINE Pair pair_of(V first, V second) {
  return {static_cast<float>(hn::GetLane(first)), static_cast<float>(hn::GetLane(second))};
}
HWY_INLINE V part_of(Pair pair, int which) { return all(pair[which]); }
HWY_INLINE Pair multiply_add(Pair a, Pair b, Pair c) {
  return {a[0] * b[0] + c[0], a[1] * b[1] + c[1]};
}
#else
using PairTag = hn::Repartition<float, Tag>;
using Pair = hn::Vec<PairTag>;
HWY_INLINE Pair load_pair(const double* array, std::ptrdiff_t index) {
  return hn::BitCast(PairTag(), load(array, index));
}
HWY_INLINE void store_pair(Pair pair, double* array, std::ptrdiff_t index) {
  store(hn::BitCast(Tag(), pair), array, index);
}
HWY_INLINE Pair pair_of(V first, V second) {
  const hn::Half<PairTag> half;
  return hn::Combine(PairTag(), hn::DemoteTo(half, second), hn::DemoteTo(half, first));
}
HWY_INLINE V part_of(Pair pair, int which) {
  const hn::Half<PairTag> half;
  return hn::PromoteTo(Tag(), which == 0 ? hn::LowerHalf(half, pair) : hn::UpperHalf(half, pair));
}
HWY_INLINE Pair multiply_add(Pair a, Pair b, Pair c) { return hn::MulAdd(a, b, c); }
#endif

enum class Convolution { none, look_up, renew };

/// Takes the terms of a group through two steps. `memory` holds the swings of the last visit, and
/// then the terms.
HWY_INLINE void renew_terms(const double* law, std::ptrdiff_t terms, const V* swings, double* slots,
                            double* memory, V* losses) {
  Pair first[2];
  Pair second[2];
  Pair now[2];
  Pair coming[2];
  const auto both = [](const auto& action) PIPEWAVE_INLINE {
    action(std::ptrdiff_t{0});
    action(std::ptrdiff_t{1});
  };
  both([&](std::ptrdiff_t pair) PIPEWAVE_INLINE {
    const V between[2] = {load(slots, 2 * pair), load(slots, 2 * pair + 1)};
    first[pair] =
        pair_of(between[0] - load(memory, 2 * pair), between[1] - load(memory, 2 * pair + 1));
    second[pair] = pair_of(swings[2 * pair] - between[0], swings[2 * pair + 1] - between[1]);
    now[pair] = coming[pair] = pair_of(all(0), all(0));
  });
  double* values = memory + kGroup * kLanes;
  const double* end = law + (kFading + kTermSize * terms) * kLanes;
  for (const double* term = law + kFading * kLanes; term < end; term += kTermSize * kLanes) {
    const Pair keep = load_pair(term, kKeep);
    const Pair gain = load_pair(term, kGain);
    const Pair kept_gain = load_pair(term, kKeptGain);
    both([&](std::ptrdiff_t pair) PIPEWAVE_INLINE {
      const Pair value = multiply_add(multiply_add(load_pair(values, pair), keep, first[pair]),
                                      keep, second[pair]);
      now[pair] = multiply_add(gain, value, now[pair]);
      coming[pair] = multiply_add(kept_gain, value, coming[pair]);
      store_pair(value, values, pair);
    });
    values += 2 * kLanes;
  }
  for_group([&](int i) PIPEWAVE_INLINE {
    losses[i] = part_of(now[i / 2], i % 2);
    store(hn::NegMulAdd(load(law, kTotalGain), swings[i], part_of(coming[i / 2], i % 2)), slots, i);
    store(swings[i], memory, i);
  });
}

template <Convolution kConvolution>
HWY_INLINE void convolve(const double* law, std::ptrdiff_t terms, const V* swings, double* slots,
                         double* memory, V* losses) {
  if constexpr (kConvolution == Convolution::renew) {
    renew_terms(law, terms, swings, slots, memory, losses);
  } else {
    for_group([&](int i) PIPEWAVE_INLINE {
      losses[i] = hn::MulAdd(load(law, kTotalGain), swings[i], load(slots, i));
      store(swings[i], slots, i);
    });
  }
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
