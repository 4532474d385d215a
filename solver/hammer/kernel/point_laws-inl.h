// What happens at one grid point in one step, apart from cavities. See line.h for the terms.
#if defined(PIPEWAVE_POINT_LAWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_POINT_LAWS_INL_H
#undef PIPEWAVE_POINT_LAWS_INL_H
#else
#define PIPEWAVE_POINT_LAWS_INL_H
#endif

#include "solver/hammer/kernel/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

/// In a plain bundle, whose scale makes the resistance one.
HWY_INLINE void apply_friction(V& forward, V& backward) {
  const V swing = forward - backward;
  const V size = hn::Abs(swing);
  forward = hn::NegMulAdd(swing, size, forward);
  backward = hn::MulAdd(swing, size, backward);
}

/// What follows from a point's head, once that is known: Brunone's term and creep.
class HeadLaws {
 public:
  HWY_INLINE explicit HeadLaws(const Bundle& bundle)
      : law_(bundle.law), memory_(bundle.memory), features_(bundle.features) {}

  HWY_INLINE void apply(std::ptrdiff_t point, V head, V& forward, V& backward) const {
    double* memory = memory_ + point * features_.memory() * kLanes;
    if (features_.brunone) {
      const V swing = forward - backward;
      const V loss = brunone_loss(memory, swing, swing - load(memory, 0), head);
      store(swing, memory, 0);
      forward = forward - loss;
      backward = backward + loss;
    }
    if (features_.creep > 0) {
      const V half = creep(memory + features_.history() * kLanes, head);
      forward = forward - half;
      backward = backward - half;
    }
  }

 private:
  [[nodiscard]] HWY_INLINE V field(int index) const { return load(law_, index); }

  // By continuity, a·∂Q/∂x is −∂H/∂t in these units. That term opposes the flow but never turns it.
  HWY_INLINE V brunone_loss(double* memory, V swing, V change, V head) const {
    const V drag = field(kBrunone) * hn::Abs(head - load(memory, 1));
    store(head, memory, 1);
    return field(kBrunone) * change + hn::Min(hn::Max(all(0.5) * swing, hn::Neg(drag)), drag);
  }

  /// Half of the head that the wall takes up in this step, by the implicit midpoint rule.
  HWY_INLINE V creep(double* followers, V head) const {
    const int first = kFading + kTermSize * features_.convolution;
    V sum = all(0);
    for (int term = 0; term < features_.creep; ++term) {
      sum = sum + field(first + 2 * term + 1) * (head - load(followers, term));
    }
    const V half = sum * field(kCreepDivisor);
    const V middle = head - half;
    for (int term = 0; term < features_.creep; ++term) {
      store(middle + field(first + 2 * term) * (load(followers, term) - middle), followers, term);
    }
    return half;
  }

  const double* law_;
  double* memory_;
  Features features_;
};

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
