// What happens at one grid point in one step, apart from cavities. See line.h for the terms.
#if defined(PIPEWAVE_POINT_LAWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_POINT_LAWS_INL_H
#undef PIPEWAVE_POINT_LAWS_INL_H
#else
#define PIPEWAVE_POINT_LAWS_INL_H
#endif

#include "solver/hammer/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

class PlainLaw {
 public:
  static constexpr bool kGeneral = false;

  HWY_INLINE explicit PlainLaw(const Bundle& bundle) : resistance_(load(bundle.law, kResistance)) {}

  HWY_INLINE void apply(std::ptrdiff_t /*point*/, V /*head*/, V& forward, V& backward) const {
    const V swing = forward - backward;
    const V scaled = resistance_ * swing;
    forward = hn::NegMulAdd(scaled, hn::Abs(swing), forward);
    backward = hn::MulAdd(scaled, hn::Abs(swing), backward);
  }

 private:
  V resistance_;
};

/// FrictionFit::quick_log2, from the bits of the exponent and the mantissa.
HWY_INLINE V quick_log2(V size) {
  const hn::RebindToUnsigned<Tag> bits;
  const V biased = hn::BitCast(Tag(), hn::ShiftRight<52>(hn::BitCast(bits, size)));
  const V exponent = hn::Or(biased, all(0x1p52)) - all(0x1p52 + 1023);
  const V t = hn::Or(hn::AndNot(all(HUGE_VAL), size), all(1)) - all(1);
  const auto& c = FrictionFit::kLogTerms;
  const V square = t * t;
  const V high = hn::MulAdd(all(c[3]), square, hn::MulAdd(all(c[2]), t, all(c[1])));
  return hn::MulAdd(high, square, hn::MulAdd(all(c[0]), t, exponent));
}

/// Any other law. What depends on the swing alone is worked out beforehand in short loops, which
/// the processor overlaps far better than one long chain.
class GeneralLaw {
 public:
  static constexpr bool kGeneral = true;

  /// `losses` has room for each point; `entering` holds a vector for each side.
  HWY_INLINE GeneralLaw(const Bundle& bundle, const double* entering, double* HWY_RESTRICT losses)
      : law_(bundle.law), memory_(bundle.memory), losses_(losses), features_(bundle.features) {
    const std::ptrdiff_t count = bundle.longest + 1;
    HWY_ALIGN double swings[(kLongestGeneral + 1) * kLanes];
    list_swings(bundle, entering, swings);
    if (features_.fitted) {
      list_fitted(swings, count, losses);
    } else {
      for (std::ptrdiff_t x = 0; x < count; ++x) {
        store(field(kResistance) * load(swings, x) * hn::Abs(load(swings, x)), losses, x);
      }
    }
    if (features_.convolution > 0) add_convolution(swings, count, losses);
  }

  HWY_INLINE void apply(std::ptrdiff_t point, V head, V& forward, V& backward) const {
    double* memory = memory_ + point * features_.memory() * kLanes;
    V loss = load(losses_, point);
    if (features_.brunone) {
      const V swing = forward - backward;
      loss = loss + brunone_loss(memory, swing, swing - load(memory, 0), head);
      store(swing, memory, 0);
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

  static HWY_INLINE void list_swings(const Bundle& bundle, const double* entering, double* swings) {
    const double* waves = bundle.points.waves;
    const std::ptrdiff_t shortest = bundle.shortest;
    V forward = load(entering, 0);
    std::ptrdiff_t x = 0;
    for (; x < shortest; ++x) {
      store(forward - load(waves, 2 * x + 2 + kBackward), swings, x);
      forward = load(waves, 2 * x + kForward);
    }
    for (; x <= bundle.longest; ++x) {
      const Mask inside = all(static_cast<double>(x)) < load(bundle.law, kReaches);
      const V backward = load(waves, 2 * x + 2 + kBackward);
      store(forward - hn::IfThenElse(inside, backward, load(entering, 1)), swings, x);
      forward = load(waves, 2 * x + kForward);
    }
  }

  HWY_INLINE void list_fitted(const double* swings, std::ptrdiff_t count,
                              double* HWY_RESTRICT losses) const {
    static_assert(FrictionFit::kTerms == 8);
    for (std::ptrdiff_t x = 0; x < count; ++x) {
      store(hn::MulAdd(field(kLogScale), quick_log2(hn::Abs(load(swings, x))), field(kLogShift)),
            losses, x);
    }
    V least = all(HUGE_VAL);
    for (std::ptrdiff_t x = 0; x < count; ++x) {
      const V u = hn::Min(hn::Max(load(losses, x), all(-1)), all(1));
      const V square = u * u;
      const V low = hn::MulAdd(pair(kPolynomial + 2, u), square, pair(kPolynomial, u));
      const V high = hn::MulAdd(pair(kPolynomial + 6, u), square, pair(kPolynomial + 4, u));
      const V size = hn::Abs(load(swings, x));
      least = hn::Min(least, size);
      store(load(swings, x) * size * hn::MulAdd(high, square * square, low), losses, x);
    }
    if (!any(least < field(kTurbulentStart))) return;
    for (std::ptrdiff_t x = 0; x < count; ++x) {
      const V size = hn::Abs(load(swings, x));
      const V between = size * hn::MulAdd(pair(kCubic + 2, size), size * size, pair(kCubic, size));
      const V laminar = hn::MulAdd(field(kLocal), size, field(kLaminar));
      const V slow = load(swings, x) * hn::IfThenElse(size <= field(kLaminarEnd), laminar, between);
      store(hn::IfThenElse(size < field(kTurbulentStart), slow, load(losses, x)), losses, x);
    }
  }

  // Two points at a time share the loads of the coefficients. The memory has a spare point.
  HWY_INLINE void add_convolution(const double* swings, std::ptrdiff_t count,
                                  double* HWY_RESTRICT losses) const {
    const std::ptrdiff_t stride = features_.memory() * kLanes;
    const std::ptrdiff_t terms = features_.convolution;
    for (std::ptrdiff_t x = 0; x < count; x += 2) {
      const std::ptrdiff_t y = std::min(x + 1, count - 1);
      double* HWY_RESTRICT first = memory_ + x * stride;
      double* HWY_RESTRICT second = first + stride;
      const V first_change = load(swings, x) - load(first, 0);
      const V second_change = load(swings, y) - load(second, 0);
      store(load(swings, x), first, 0);
      store(load(swings, y), second, 0);
      V first_sum = load(losses, x);
      V second_sum = load(losses, y);
      for (std::ptrdiff_t term = 1; term <= terms; ++term) {
        const V keep = load(law_, kFading + 2 * term - 2);
        const V gain = load(law_, kFading + 2 * term - 1);
        const V first_value = hn::MulAdd(keep, load(first, term), gain * first_change);
        const V second_value = hn::MulAdd(keep, load(second, term), gain * second_change);
        store(first_value, first, term);
        store(second_value, second, term);
        first_sum = first_sum + first_value;
        second_sum = second_sum + second_value;
      }
      store(second_sum, losses, y);
      store(first_sum, losses, x);
    }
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
  const double* losses_;
  Features features_;
};

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
