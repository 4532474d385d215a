#pragma once

#include <array>

#include "models/math/curve.h"

namespace pipewave {

inline constexpr int kMaxStates = 2;

/// A value with its derivatives by the unknowns of one device. Arithmetic carries them along.
struct Dual {
  double value = 0;
  double by_flow = 0;
  double by_from = 0;
  double by_to = 0;
  std::array<double, kMaxStates> by_state{};
};

/// f(x), given f and its slope at x.value.
constexpr Dual chain(Tangent f, const Dual& x) {
  return {f.value,
          f.slope * x.by_flow,
          f.slope * x.by_from,
          f.slope * x.by_to,
          {f.slope * x.by_state[0], f.slope * x.by_state[1]}};
}

constexpr Dual operator+(const Dual& a, const Dual& b) {
  return {a.value + b.value,
          a.by_flow + b.by_flow,
          a.by_from + b.by_from,
          a.by_to + b.by_to,
          {a.by_state[0] + b.by_state[0], a.by_state[1] + b.by_state[1]}};
}
constexpr Dual operator+(Dual a, double b) {
  a.value += b;
  return a;
}
constexpr Dual operator*(double a, const Dual& b) { return chain({a * b.value, a}, b); }
constexpr Dual operator-(const Dual& a) { return -1.0 * a; }
constexpr Dual operator-(const Dual& a, const Dual& b) { return a + -b; }
constexpr Dual operator-(const Dual& a, double b) { return a + -b; }
constexpr Dual operator*(const Dual& a, const Dual& b) {
  return chain({a.value * b.value, b.value}, a) + chain({0, a.value}, b);
}
constexpr Dual operator/(const Dual& a, const Dual& b) {
  return a * chain({1 / b.value, -1 / (b.value * b.value)}, b);
}

}  // namespace pipewave
