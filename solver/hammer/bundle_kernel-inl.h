// One step of a bundle: what comes in at its ports, which sweep runs, and what arrives next.
#if defined(PIPEWAVE_BUNDLE_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_BUNDLE_KERNEL_INL_H
#undef PIPEWAVE_BUNDLE_KERNEL_INL_H
#else
#define PIPEWAVE_BUNDLE_KERNEL_INL_H
#endif

#include "solver/hammer/sweeps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

HWY_INLINE double* cap_of(const Bundle& bundle, int side) {
  return bundle.caps + kLanes * side * (bundle.block + 1) * kCellSize;
}

/// The place in `cells` of one lane's value, `beyond` points past that lane's last point.
HWY_INLINE std::ptrdiff_t far_place(const Bundle& bundle, int lane, int beyond, int field) {
  return kLanes * ((bundle.reaches[lane] + beyond) * kCellSize + field) + lane;
}

HWY_INLINE V load_far(const Bundle& bundle, const double* cells, int beyond, int field) {
  if (bundle.shortest == bundle.longest) {
    return load(cells, (bundle.longest + beyond) * kCellSize + field);
  }
  const hn::RebindToSigned<Tag> indices;
  const auto reaches =
      hn::PromoteTo(indices, hn::LoadU(hn::Rebind<std::int32_t, Tag>(), bundle.reaches));
  constexpr int kShift = std::countr_zero(static_cast<unsigned>(kCellSize * kLanes));
  return hn::GatherIndex(Tag(), cells + kLanes * (beyond * kCellSize + field),
                         hn::ShiftLeft<kShift>(reaches) + hn::Iota(indices, 0));
}

/// Puts what enters at the `to` side into the spare cell `beyond` each lane's end.
HWY_INLINE void store_far(const Bundle& bundle, const double* entering, double* cells, int beyond) {
  if (bundle.shortest == bundle.longest) {
    store(load(entering, 0), cells, (bundle.longest + beyond) * kCellSize + kBackward);
    return;
  }
  for (int lane = 0; lane < kLanes; ++lane) {
    cells[far_place(bundle, lane, beyond, kBackward)] = entering[lane];
  }
}

/// `entering` holds a vector for each side.
template <class PointLaw>
HWY_INLINE void step_once(Bundle& bundle, const Exchange& exchange, std::size_t step, double* cells,
                          const double* entering) {
  store_far(bundle, entering + kLanes, cells, 1);
  bundle.cavities = sweep<PointLaw, false>(bundle, exchange, step, cells, bundle.longest,
                                           load(entering, 0), bundle.cavities);
}

HWY_NOINLINE inline void step_general(Bundle& bundle, const Exchange& exchange,
                                      const double* entering) {
  step_once<GeneralLaw>(bundle, exchange, exchange.step, bundle.cells, entering);
}

HWY_NOINLINE inline void catch_up(Bundle& bundle, const Exchange& exchange, double* scratch) {
  double* here = bundle.cells;
  double* there = scratch;
  const double* entering = bundle.inflow;
  while (bundle.behind > 0) {
    if (!bundle.cavities && bundle.behind >= kLeap) {
      for (int level = 0; level < kLeap; ++level) {
        store(load(entering, 2 * level), here, -(level + 1) * kCellSize + kForward);
        store_far(bundle, entering + kLanes * (2 * level + 1), here, level + 1);
      }
      if (leap(bundle, here, there)) {
        std::swap(here, there);
        bundle.behind -= kLeap;
        entering += kLanes * 2 * kLeap;
        continue;
      }
    }
    --bundle.behind;
    step_once<PlainLaw>(bundle, exchange, exchange.step - bundle.behind, here, entering);
    entering += 2 * kLanes;
  }
  if (here != bundle.cells)
    std::copy_n(here, kLanes * kCellSize * (bundle.longest + 1), bundle.cells);
}

/// The `to` side's cap is mirrored, so that one sweep serves both.
HWY_INLINE void fill_caps(Bundle& bundle) {
  double* near = cap_of(bundle, 0);
  double* far = cap_of(bundle, 1);
  for (int x = 0; x + 2 <= bundle.block; ++x) {
    store(load(bundle.cells, x * kCellSize + kForward), near, x * kCellSize + kForward);
    store(load_far(bundle, bundle.cells, -x, kBackward), far, x * kCellSize + kForward);
  }
  for (int x = 1; x <= bundle.block; ++x) {
    store(load(bundle.cells, x * kCellSize + kBackward), near, x * kCellSize + kBackward);
    store(load_far(bundle, bundle.cells, -x, kForward), far, x * kCellSize + kBackward);
  }
  if (!bundle.cavities && !bundle.cap_cavities[0] && !bundle.cap_cavities[1]) return;
  for (int x = 0; x < bundle.block; ++x) {
    store(load(bundle.cavity, x), near, x * kCellSize + kCapCavity);
    for (int lane = 0; lane < kLanes; ++lane) {
      far[kLanes * (x * kCellSize + kCapCavity) + lane] =
          bundle.cavity[kLanes * (bundle.reaches[lane] - x) + lane];
    }
  }
  bundle.cap_cavities[0] = bundle.cap_cavities[1] = bundle.cavities;
}

/// What will reach the port on this side, before any delay and bias.
HWY_INLINE V raw_arrival(const Bundle& bundle, int side) {
  if (bundle.block > 0) return load(cap_of(bundle, side), kCellSize + kBackward);
  return side == 0 ? load(bundle.cells, kCellSize + kBackward)
                   : load_far(bundle, bundle.cells, -1, kForward);
}

HWY_INLINE void publish(const Bundle& bundle, std::size_t index, const Exchange& exchange) {
  for (int side = 0; side < 2; ++side) {
    double* port = bundle.ports + kLanes * side * kPortSize;
    const V raw = raw_arrival(bundle, side);
    const V arrival = raw + load(port, kLag) * (load(port, kLastRaw) - raw) + load(port, kBias);
    store(raw, port, kLastRaw);
    store(arrival, exchange.next + exchange.first_port, 2 * index + side);
  }
}

inline void prime(Bundle* bundles, std::size_t first, std::size_t last, const Exchange& exchange) {
  for (std::size_t index = first; index < last; ++index) {
    Bundle& bundle = bundles[index];
    if (bundle.block > 0) fill_caps(bundle);
    for (int side = 0; side < 2; ++side) {
      store(raw_arrival(bundle, side), bundle.ports, side * kPortSize + kLastRaw);
    }
    publish(bundle, index, exchange);
  }
}

HWY_INLINE void step_blocked(Bundle& bundle, const Exchange& exchange, const double* entering,
                             double* scratch) {
  if (++bundle.behind == bundle.block) {
    catch_up(bundle, exchange, scratch);
    fill_caps(bundle);
    return;
  }
  for (int side = 0; side < 2; ++side) {
    // The flag stays set, because the shrinking cap leaves cavities behind that must be cleared.
    bundle.cap_cavities[side] |= sweep<PlainLaw, true>(
        bundle, exchange, exchange.step, cap_of(bundle, side), bundle.block - bundle.behind,
        load(entering, side), bundle.cap_cavities[side]);
  }
}

inline void advance(Bundle* bundles, std::size_t first, std::size_t last, const Exchange& exchange,
                    double* scratch) {
  for (std::size_t index = first; index < last; ++index) {
    Bundle& bundle = bundles[index];
    HWY_ALIGN double now[2 * kLanes];
    double* entering = bundle.block > 0 ? bundle.inflow + kLanes * 2 * bundle.behind : now;
    // A joint sends back its head less what arrived; another stretch sends what arrived there.
    for (int side = 0; side < 2; ++side) {
      const std::ptrdiff_t port = 2 * index + side;
      const V own = load(bundle.ports, side * kPortSize + kOwnShare) *
                    load(exchange.values + exchange.first_port, port);
      store(gather(exchange.values, exchange.sources + port * kLanes) - own, entering, side);
    }
    if (bundle.block > 0) {
      step_blocked(bundle, exchange, entering, scratch);
    } else if (bundle.memory == nullptr) {
      step_once<PlainLaw>(bundle, exchange, exchange.step, bundle.cells, entering);
    } else {
      step_general(bundle, exchange, entering);
    }
    publish(bundle, index, exchange);
  }
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
