// A plain square-law loss: ΔH = R·Q·|Q|. R may be 0.
#pragma once

#include "models/device/device.h"

namespace pipewave {

class Resistor : public Cloned<Resistor> {
 public:
  explicit Resistor(double resistance) : resistance_(resistance) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] std::optional<double> resistance() const override { return resistance_; }

 private:
  double resistance_;  // s²/m⁵
};

/// What a node loses to the air: Q = k·√(H − z), and nothing below zero pressure.
class Spout final : public Cloned<Spout> {
 public:
  explicit Spout(double elevation) : elevation_(elevation) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return 3 * coefficient_; }
  [[nodiscard]] int direction() const override { return 1; }

  /// Its one setting is k.
  void set(Quantity /*setting*/, double value, Point& /*point*/) override { coefficient_ = value; }

 private:
  double elevation_;
  double coefficient_ = 0;  // k
};

}  // namespace pipewave
