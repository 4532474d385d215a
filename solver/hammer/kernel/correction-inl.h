// The correction that turns a square law into the fitted one. See grid/deferred_friction.h.
#if defined(PIPEWAVE_CORRECTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_CORRECTION_INL_H
#undef PIPEWAVE_CORRECTION_INL_H
#else
#define PIPEWAVE_CORRECTION_INL_H
#endif

#include "solver/hammer/kernel/friction_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// Each lane's invariant, `before` points short of that lane's last point.
HWY_INLINE V load_far(const Bundle& bundle, int before, int wave) {
  if (bundle.shortest == bundle.longest) {
    return load(bundle.points.waves, 2 * (bundle.longest - before) + wave);
  }
  return gather(bundle.points.waves + kLanes * (wave - 2 * before), bundle.last_places);
}

/// Turns a group's swings into the loss of one step that the square law leaves out, in metres.
HWY_INLINE void find_owed(const double* fit, V* swings) {
  V sizes[kGroup];
  V secants[kGroup];
  for_group([&](int i) PIPEWAVE_INLINE { sizes[i] = hn::Abs(swings[i]); });
  fitted_secants(fit, sizes, secants);
  for_group([&](int i) PIPEWAVE_INLINE {
    const V excess = hn::NegMulAdd(load(fit, kSquareLaw), sizes[i], secants[i]);
    swings[i] = hn::MulSub(excess, swings[i], load(fit, kAtRest));
  });
}

/// For a bundle that is up to date. It leaves the heads as they are.
HWY_NOINLINE inline void correct_friction(Bundle& bundle) {
  double* waves = bundle.points.waves;
  const double* fit = bundle.fit;
  const V unscale = load(bundle.law, kUnscale);
  const V weight = all(bundle.features.period) * load(bundle.law, kScale);
  const V near = unscale * (load(waves, kForward) - load(waves, kBackward));
  const V far = unscale * (load_far(bundle, 0, kForward) - load_far(bundle, 0, kBackward));
  V ends[kGroup] = {near, far, near, far};
  find_owed(fit, ends);
  store(ends[0] * load(bundle.ports, kOwnShare), bundle.ports, kOwed);
  store(hn::Neg(ends[1]) * load(bundle.ports, kPortSize + kOwnShare), bundle.ports,
        kPortSize + kOwed);

  const auto correct = [&](const auto& point) PIPEWAVE_INLINE {
    V forward[kGroup];
    V backward[kGroup];
    V owed[kGroup];
    for_group([&](int i) PIPEWAVE_INLINE {
      forward[i] = load(waves, 2 * point(i) + kForward);
      backward[i] = load(waves, 2 * point(i) + kBackward);
      owed[i] = unscale * (forward[i] - backward[i]);
    });
    find_owed(fit, owed);
    for_group([&](int i) PIPEWAVE_INLINE {
      store(hn::NegMulAdd(weight, owed[i], forward[i]), waves, 2 * point(i) + kForward);
      store(hn::MulAdd(weight, owed[i], backward[i]), waves, 2 * point(i) + kBackward);
    });
  };
  const std::ptrdiff_t last = bundle.longest;
  std::ptrdiff_t x = 0;
  for (; x + kGroup <= last + 1; x += kGroup) correct([x](int i) { return x + i; });
  if (x <= last) correct([x, last](int i) { return std::min(x + i, last); });
}

/// What the waves at a port, after this step, are ahead of their true friction by.
HWY_INLINE V port_credit(const Bundle& bundle, int side, std::size_t step) {
  const int period = bundle.features.period;
  const double steps = static_cast<int>(step & (period - 1U)) - (period - 1) / 2.0;
  return all(steps) * load(bundle.ports, side * kPortSize + kOwed);
}

HWY_INLINE bool correction_is_due(const Bundle& bundle, std::size_t step) {
  return bundle.features.period > 0 && (step & (bundle.features.period - 1U)) == 0;
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
