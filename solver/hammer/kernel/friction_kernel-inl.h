// The first pass of a bundle that is not plain: the waves move on and friction acts. A loss is a
// long chain of dependent operations, so kGroup points go in step and share its coefficients.
#if defined(PIPEWAVE_FRICTION_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_FRICTION_KERNEL_INL_H
#undef PIPEWAVE_FRICTION_KERNEL_INL_H
#else
#define PIPEWAVE_FRICTION_KERNEL_INL_H
#endif

#include "solver/hammer/grid/grid.h"
#include "solver/hammer/kernel/convolution-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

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
      fitted_secants(bundle.fit, sizes, secants);
    } else {
      for_group([&](int i) PIPEWAVE_INLINE { secants[i] = load(law, kResistance) * sizes[i]; });
    }
    V losses[kGroup];
    if constexpr (kConvolution != Convolution::none) {
      convolve<kConvolution>(law, terms, swings, slots, sums, losses);
      slots += kGroup * kLanes;
      sums += convolution_size(terms) * kLanes;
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
