// What the kernels share. Like every -inl.h file, it is compiled once for each instruction set.
#if defined(PIPEWAVE_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_VECTORS_INL_H
#undef PIPEWAVE_VECTORS_INL_H
#else
#define PIPEWAVE_VECTORS_INL_H
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include "solver/hammer/kernel/kernels.h"

// For a lambda in a hot loop. A call would send every vector through memory.
#define PIPEWAVE_INLINE HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kMostLanes>;
using V = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
inline constexpr std::ptrdiff_t kLanes = hn::MaxLanes(Tag());
inline constexpr std::ptrdiff_t kCacheLine = 8;  // doubles

HWY_INLINE V load(const double* array, std::ptrdiff_t index) {
  return hn::Load(Tag(), array + index * kLanes);
}
HWY_INLINE void store(V value, double* array, std::ptrdiff_t index) {
  hn::Store(value, Tag(), array + index * kLanes);
}
/// Lane by lane, because the gather instruction is slower where microcode guards it.
template <class D = Tag>
HWY_INLINE hn::Vec<D> gather(const double* values, const Place* indices, D tag = D()) {
  if constexpr (hn::MaxLanes(D()) == 1) {
    return hn::LoadU(tag, values + *indices);
  } else {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<D> half;
    if constexpr (hn::MaxLanes(D()) == 2) {
      return hn::InterleaveLower(tag, hn::Set(tag, values[indices[0]]),
                                 hn::Set(tag, values[indices[1]]));
    } else {
      return hn::Combine(tag, gather(values, indices + hn::MaxLanes(half), half),
                         gather(values, indices, half));
    }
#endif
  }
}
HWY_INLINE void prefetch(const double* array, std::ptrdiff_t first, std::ptrdiff_t vectors) {
  HWY_UNROLL(16)
  for (std::ptrdiff_t i = 0; i < vectors * kLanes; i += kCacheLine) {
    hwy::Prefetch(array + first * kLanes + i);
  }
}
HWY_INLINE V all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }

/// Unrolled, so that arrays indexed by it stay in registers.
template <class Action>
HWY_INLINE void for_group(const Action& action) {
  static_assert(kGroup == 4);
  action(0);
  action(1);
  action(2);
  action(3);
}

struct Bounds {
  V high;
  V low;

  HWY_INLINE Bounds() : high(all(-HUGE_VAL)), low(all(HUGE_VAL)) {}
  HWY_INLINE Bounds(V highest, V lowest) : high(highest), low(lowest) {}

  HWY_INLINE void include(V value) {
    high = hn::Max(high, value);
    low = hn::Min(low, value);
  }
  HWY_INLINE void include(const Bounds& other) {
    high = hn::Max(high, other.high);
    low = hn::Min(low, other.low);
  }
};

/// The size of a gas cavity: v·y = gas, where y is the head above the floor and v − y = excess.
HWY_INLINE V gas_cavity(V excess, V gas) {
  const V root = hn::Sqrt(excess * excess + all(4) * gas);
  return hn::IfThenElse(excess >= all(0), all(0.5) * (excess + root),
                        (gas + gas) / (root - excess));
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
