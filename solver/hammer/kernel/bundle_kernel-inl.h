// One step of a bundle: what comes in at its ports, which pass runs, and what arrives next.
#if defined(PIPEWAVE_BUNDLE_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_BUNDLE_KERNEL_INL_H
#undef PIPEWAVE_BUNDLE_KERNEL_INL_H
#else
#define PIPEWAVE_BUNDLE_KERNEL_INL_H
#endif

#include "solver/hammer/kernel/blocking-inl.h"
#include "solver/hammer/kernel/correction-inl.h"
#include "solver/hammer/kernel/general_step-inl.h"
#include "solver/hammer/kernel/plain_step-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// The `to` side's cap is mirrored, so that one pass serves both.
HWY_INLINE void fill_caps(Bundle& bundle) {
  const PointRow near = bundle.cap(0, kLanes);
  const PointRow far = bundle.cap(1, kLanes);
  const int block = bundle.block;
  for (int x = 0; x + 2 <= block; ++x) {
    store(load(bundle.points.waves, 2 * x + kForward), near.waves, 2 * x + kForward);
    store(load_far(bundle, x, kBackward), far.waves, 2 * x + kForward);
  }
  for (int x = 1; x <= block; ++x) {
    store(load(bundle.points.waves, 2 * x + kBackward), near.waves, 2 * x + kBackward);
    store(load_far(bundle, x, kForward), far.waves, 2 * x + kBackward);
  }
  if (!bundle.cavities && !bundle.cap_cavities[0] && !bundle.cap_cavities[1]) return;
  std::copy_n(bundle.points.cavity, kLanes * block, near.cavity);
  for (int lane = 0; lane < kLanes; ++lane) {
    const auto last = static_cast<int>(bundle.law[kReaches * kLanes + lane]);
    for (int x = 0; x < block; ++x) {
      far.cavity[kLanes * x + lane] = bundle.points.cavity[kLanes * (last - x) + lane];
    }
  }
  bundle.cap_cavities[0] = bundle.cap_cavities[1] = bundle.cavities;
}

/// The law's kScale or kUnscale at the ports that meet a joint. A wave passes a cut as it is, so
/// that where a line is cut changes no bit.
HWY_INLINE V port_factor(const Bundle& bundle, int side, LawField field) {
  const V factor = load(bundle.law, field);
  if (!bundle.is_cut) return factor;
  return hn::IfThenElse(load(bundle.ports, side * kPortSize + kOwnShare) > all(0), factor, all(1));
}

/// What will reach the port on this side, before any delay and bias.
HWY_INLINE V raw_arrival(const Bundle& bundle, int side) {
  const V unscale = port_factor(bundle, side, kUnscale);
  if (bundle.block > 0) return unscale * load(bundle.cap(side, kLanes).waves, 2 + kBackward);
  return unscale *
         (side == 0 ? load(bundle.points.waves, 2 + kBackward) : load_far(bundle, 1, kForward));
}

HWY_INLINE void publish(const Bundle& bundle, std::size_t index, const Exchange& exchange) {
  V raw[] = {raw_arrival(bundle, 0), raw_arrival(bundle, 1)};
  if (bundle.features.period > 0) {
    raw[0] = raw[0] + port_credit(bundle, 0, exchange.step);
    raw[1] = raw[1] + port_credit(bundle, 1, exchange.step);
  }
  double* ports = bundle.ports;
  double* arrivals = exchange.next + exchange.first_port + 2 * kLanes * index;
  const bool lags = bundle.lags;
  HWY_UNROLL(2)
  for (int side = 0; side < 2; ++side) {
    double* port = ports + kLanes * side * kPortSize;
    V arrival = raw[side];
    if (lags) {
      arrival = arrival + load(port, kLag) * (load(port, kLastRaw) - arrival);
      store(raw[side], port, kLastRaw);
    }
    store(arrival + load(port, kBias), arrivals, side);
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

HWY_INLINE void step_blocked(Bundle& bundle, const Exchange& exchange, const double* entering) {
  if (++bundle.behind == bundle.block) {
    catch_up(bundle, exchange);
    if (correction_is_due(bundle, exchange.step)) correct_friction(bundle);
    fill_caps(bundle);
    return;
  }
  for (int side = 0; side < 2; ++side) {
    V forward = load(entering, side);
    const Pass pass{0, bundle.block - bundle.behind + 1, forward, forward};
    // The flag stays set, because the shrinking cap leaves cavities behind that must be cleared.
    bundle.cap_cavities[side] |=
        pass_along<true>(bundle, exchange, exchange.step, bundle.cap(side, kLanes), pass,
                         bundle.cap_cavities[side])
            .open;
  }
}

inline void finish(Bundle& bundle, const Exchange& exchange) {
  catch_up(bundle, exchange);
  if (bundle.range_is_behind) widen_by_waves(bundle, 0, bundle.longest + 1);
}

inline void advance(Bundle* bundles, std::size_t first, std::size_t last,
                    const Exchange& exchange) {
  for (std::size_t count = first; count < last; ++count) {
    // Every other pair of steps runs backwards, and so starts with what is still in cache.
    const std::size_t index =
        !exchange.to_and_fro || exchange.step % 4 < 2 ? count : first + last - 1 - count;
    Bundle& bundle = bundles[index];
    // A joint sends back its head less what arrived; another stretch sends what arrived there.
    V sent[2];
    HWY_UNROLL(2)
    for (int side = 0; side < 2; ++side) {
      const std::ptrdiff_t port = 2 * index + side;
      V own = load(exchange.values + exchange.first_port, port);
      if (bundle.is_cut) own = own * load(bundle.ports, side * kPortSize + kOwnShare);
      if (bundle.features.period > 0) {
        own = own + (load(bundle.ports, side * kPortSize + kBias) -
                     port_credit(bundle, side, exchange.step - 1));
      }
      sent[side] = port_factor(bundle, side, kScale) *
                   (gather(exchange.values, exchange.sources + port * kLanes) - own);
    }
    if (bundle.block == 0 && bundle.memory == nullptr) {
      step_plain(bundle, exchange, sent[0], sent[1]);
    } else {
      HWY_ALIGN double now[2 * kLanes];
      double* entering = bundle.block > 0 ? bundle.inflow + kLanes * 2 * bundle.behind : now;
      store(sent[0], entering, 0);
      store(sent[1], entering, 1);
      if (bundle.block > 0) {
        step_blocked(bundle, exchange, entering);
      } else {
        step_general(bundle, exchange, entering);
      }
    }
    if (bundle.block == 0 && correction_is_due(bundle, exchange.step)) correct_friction(bundle);
    publish(bundle, index, exchange);
  }
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
