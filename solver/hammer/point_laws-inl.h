// What happens at one grid point in one step, apart from cavities. See line.h for the terms.
#if defined(PIPEWAVE_POINT_LAWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_POINT_LAWS_INL_H
#undef PIPEWAVE_POINT_LAWS_INL_H
#else
#define PIPEWAVE_POINT_LAWS_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

#include "solver/hammer/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

HWY_INLINE V square_loss(V resistance, V swing) { return resistance * swing * hn::Abs(swing); }

class PlainLaw {
 public:
  static constexpr bool kGeneral = false;

  HWY_INLINE explicit PlainLaw(const Bundle& bundle) : resistance_(load(bundle.law, kResistance)) {}

  HWY_INLINE void apply(std::ptrdiff_t /*point*/, V /*head*/, V& forward, V& backward) const {
    const V loss = square_loss(resistance_, forward - backward);
    forward = forward - loss;
    backward = backward + loss;
  }

 private:
  V resistance_;
};

class GeneralLaw {
 public:
  static constexpr bool kGeneral = true;

  HWY_INLINE explicit GeneralLaw(const Bundle& bundle)
      : law_(bundle.law), memory_(bundle.memory), features_(bundle.features) {}

  HWY_INLINE void apply(std::ptrdiff_t point, V head, V& forward, V& backward) const {
    double* memory = memory_ + point * features_.memory() * kLanes;
    const V swing = forward - backward;
    V loss = features_.fitted ? fitted_loss(swing) : square_loss(field(kResistance), swing);
    if (features_.history() > 0) {
      const V change = swing - load(memory, 0);
      store(swing, memory, 0);
      loss = loss + (features_.brunone ? brunone_loss(memory, swing, change, head)
                                       : convolved_loss(memory + kLanes, change));
    }
    forward = forward - loss;
    backward = backward + loss;
    if (features_.creep > 0) {
      const V half = creep(memory + (features_.history() + features_.convolution) * kLanes, head);
      forward = forward - half;
      backward = backward - half;
    }
  }

 private:
  [[nodiscard]] HWY_INLINE V field(int index) const { return load(law_, index); }
  /// Two coefficients of a polynomial. Pairing them shortens the chain of dependent operations.
  [[nodiscard]] HWY_INLINE V pair(int index, V x) const {
    return hn::MulAdd(field(index + 1), x, field(index));
  }

  [[nodiscard]] HWY_INLINE V fitted_loss(V swing) const {
    static_assert(FrictionFit::kTerms == 8);
    const V size = hn::Abs(swing);
    const V scaled =
        hn::MulAdd(field(kLogScale), hn::Log(Tag(), size + all(1e-300)), field(kLogShift));
    const V u = hn::Min(hn::Max(scaled, all(-1)), all(1));
    const V square = u * u;
    const V low = hn::MulAdd(pair(kPolynomial + 2, u), square, pair(kPolynomial, u));
    const V high = hn::MulAdd(pair(kPolynomial + 6, u), square, pair(kPolynomial + 4, u));
    V slope = size * hn::MulAdd(high, square * square, low);
    const Mask slow = size < field(kTurbulentStart);
    if (any(slow)) {
      const V between = size * hn::MulAdd(pair(kCubic + 2, size), size * size, pair(kCubic, size));
      const V laminar = hn::MulAdd(field(kLocal), size, field(kLaminar));
      slope =
          hn::IfThenElse(slow, hn::IfThenElse(size <= field(kLaminarEnd), laminar, between), slope);
    }
    return swing * slope;
  }

  HWY_INLINE V convolved_loss(double* terms, V change) const {
    V sum = all(0);
    for (int term = 0; term < features_.convolution; ++term) {
      const V value = hn::MulAdd(field(kFading + 2 * term), load(terms, term),
                                 field(kFading + 2 * term + 1) * change);
      store(value, terms, term);
      sum = sum + value;
    }
    return sum;
  }

  // By continuity, a·∂Q/∂x is −∂H/∂t in these units. That term opposes the flow but never turns it.
  HWY_INLINE V brunone_loss(double* memory, V swing, V change, V head) const {
    const V drag = field(kBrunone) * hn::Abs(head - load(memory, 1));
    store(head, memory, 1);
    return field(kBrunone) * change + hn::Min(hn::Max(all(0.5) * swing, hn::Neg(drag)), drag);
  }

  /// Half of the head that the wall takes up in this step, by the implicit midpoint rule.
  HWY_INLINE V creep(double* followers, V head) const {
    const int first = kFading + 2 * features_.convolution;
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
