// The first pass of a bundle that is not plain: the waves move on and friction acts. A loss is a
// long chain of dependent operations, so kGroup points go in step and share its coefficients.
#if defined(PIPEWAVE_FRICTION_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_FRICTION_KERNEL_INL_H
#undef PIPEWAVE_FRICTION_KERNEL_INL_H
#else
#define PIPEWAVE_FRICTION_KERNEL_INL_H
#endif

#include "solver/hammer/grid/grid.h"
#include "solver/hammer/kernel/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// Unrolled, so that arrays indexed by it stay in registers.
template <class Action>
HWY_INLINE void for_group(const Action& action) {
  static_assert(kGroup == 4);
  action(0);
  action(1);
  action(2);
  action(3);
}

/// Horner's rule: carries `sums` on through `kCount` coefficients, from the last to the first.
template <int kCount>
HWY_INLINE void horner(const double* law, int first, const V* x, V* sums) {
  if constexpr (kCount > 0) {
    const V coefficient = load(law, first + kCount - 1);
    for_group([&](int i) PIPEWAVE_INLINE { sums[i] = hn::MulAdd(sums[i], x[i], coefficient); });
    horner<kCount - 1>(law, first, x, sums);
  }
}

/// FrictionFit::loss, divided by the swing.
HWY_INLINE void fitted_secants(const double* law, const V* sizes, V* secants) {
  constexpr int kDegree = FrictionFit::kDegree;
  V sums[kGroup];
  for_group([&](int i)
                PIPEWAVE_INLINE { sums[i] = sizes[i] + load(law, kDenominator + kDegree - 1); });
  horner<kDegree - 1>(law, kDenominator, sizes, sums);
  for_group([&](int i) PIPEWAVE_INLINE {
    secants[i] = sizes[i] / sums[i];
    sums[i] = load(law, kNumerator + kDegree);
  });
  horner<kDegree>(law, kNumerator, sizes, sums);
  for_group([&](int i) PIPEWAVE_INLINE { secants[i] = secants[i] * sums[i]; });

  const V least = hn::Min(hn::Min(sizes[0], sizes[1]), hn::Min(sizes[2], sizes[3]));
  if (HWY_LIKELY(!any(least < load(law, kTurbulentStart)))) return;
  for_group([&](int i) PIPEWAVE_INLINE { sums[i] = load(law, kCubic + 3); });
  horner<3>(law, kCubic, sizes, sums);
  for_group([&](int i) PIPEWAVE_INLINE {
    const V laminar = hn::MulAdd(load(law, kLocal), sizes[i], load(law, kLaminar));
    const V slow = hn::IfThenElse(sizes[i] <= load(law, kLaminarEnd), laminar, sizes[i] * sums[i]);
    secants[i] = hn::IfThenElse(sizes[i] < load(law, kTurbulentStart), slow, secants[i]);
  });
}

// A term y ← keep·y + gain·Δd equals gain·d − weight·u, where weight = gain·(1 − keep) and
// u ← keep·u + d follows. So its past is known a step ahead, and the terms, which do not fit in the
// first cache, are visited only every second step. Between visits each point has one slot: it holds
// the coming step's −Σ weight·u, and then that step's swing.
enum class Convolution { none, look_up, renew };

/// Takes the terms of two neighbouring points through two steps.
HWY_INLINE void renew_pair(const double* law, std::ptrdiff_t terms, const V* swings, double* slots,
                           double* sums, V* losses) {
  const V earlier[2] = {load(slots, 0), load(slots, 1)};
  V coming[2] = {all(0), all(0)};
  const double* end = law + (kFading + 2 * terms) * kLanes;
  for (const double* term = law + kFading * kLanes; term < end; term += 2 * kLanes) {
    const V keep = load(term, 0);
    const V weight = load(term, 1);
    const auto fade = [&](int i) PIPEWAVE_INLINE {
      const V before = hn::MulAdd(load(sums, i), keep, earlier[i]);
      losses[i] = hn::NegMulAdd(weight, before, losses[i]);
      const V after = hn::MulAdd(before, keep, swings[i]);
      coming[i] = hn::NegMulAdd(weight, after, coming[i]);
      store(after, sums, i);
    };
    fade(0);
    fade(1);
    sums += 2 * kLanes;
  }
  store(coming[0], slots, 0);
  store(coming[1], slots, 1);
}

template <Convolution kConvolution>
HWY_INLINE void convolve(const double* law, std::ptrdiff_t terms, const V* swings, double* slots,
                         double* sums, V* losses) {
  if constexpr (kConvolution == Convolution::renew) {
    for_group([&](int i) PIPEWAVE_INLINE { losses[i] = load(law, kTotalGain) * swings[i]; });
    renew_pair(law, terms, swings, slots, sums, losses);
    renew_pair(law, terms, swings + 2, slots + 2 * kLanes, sums + 2 * terms * kLanes, losses + 2);
  } else {
    for_group([&](int i) PIPEWAVE_INLINE {
      losses[i] = hn::MulAdd(load(law, kTotalGain), swings[i], load(slots, i));
      store(swings[i], slots, i);
    });
  }
}

/// Puts what enters at the `to` side behind each lane's last point, and behind its idle ones.
HWY_INLINE void admit_backward(const Bundle& bundle, V entering) {
  double* waves = bundle.points.waves;
  for (std::ptrdiff_t x = bundle.shortest; x < whole_groups(bundle.longest + 1); ++x) {
    const Mask inside = all(static_cast<double>(x)) < load(bundle.law, kReaches);
    store(hn::IfThenElse(inside, load(waves, 2 * x + 2 + kBackward), entering), waves,
          2 * x + 2 + kBackward);
  }
}

/// `entering` holds a vector for each side. Returns the range of the heads, which friction leaves
/// as they are.
template <bool kFitted, Convolution kConvolution>
HWY_NOINLINE Bounds move_with_friction(const Bundle& bundle, const double* entering) {
  admit_backward(bundle, load(entering, 1));
  const double* law = bundle.law;
  const std::ptrdiff_t terms = bundle.features.convolution;
  double* slots = bundle.slots;
  double* sums = bundle.convolution;
  double* waves = bundle.points.waves;
  const double* end = waves + 2 * kLanes * (bundle.longest + 1);
  V carried = load(entering, 0);
  Bounds heads;
  for (; waves < end; waves += 2 * kLanes * kGroup) {
    const auto forward = [&](int i) PIPEWAVE_INLINE {
      return i == 0 ? carried : load(waves, 2 * i - 2 + kForward);
    };
    const auto backward = [&](int i) PIPEWAVE_INLINE { return load(waves, 2 * i + 2 + kBackward); };
    V swings[kGroup];
    V sizes[kGroup];
    for_group([&](int i) PIPEWAVE_INLINE {
      heads.include(forward(i) + backward(i));
      swings[i] = forward(i) - backward(i);
      sizes[i] = hn::Abs(swings[i]);
    });
    V secants[kGroup];
    if constexpr (kFitted) {
      fitted_secants(law, sizes, secants);
    } else {
      for_group([&](int i) PIPEWAVE_INLINE { secants[i] = load(law, kResistance) * sizes[i]; });
    }
    V losses[kGroup];
    if constexpr (kConvolution != Convolution::none) {
      convolve<kConvolution>(law, terms, swings, slots, sums, losses);
      slots += kGroup * kLanes;
      sums += terms * kGroup * kLanes;
    }
    for_group([&](int i) PIPEWAVE_INLINE {
      const V secant = hn::Min(secants[i], all(kMostFrictionShare));
      const V loss = kConvolution == Convolution::none ? secant * swings[i]
                                                       : hn::MulAdd(secant, swings[i], losses[i]);
      const V leaving = carried - loss;
      carried = load(waves, 2 * i + kForward);
      store(leaving, waves, 2 * i + kForward);
      store(backward(i) + loss, waves, 2 * i + kBackward);
    });
  }
  return heads;
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
