// A relief valve: Q = τ·√(ΔH/R), where τ rises from 0 to 1 with the pressure at `from`.
#pragma once

#include "models/device.h"

namespace pipewave {

class ReliefValve final : public Cloned<ReliefValve> {
 public:
  /// Both pressures are in metres of the fluid.
  ReliefValve(double resistance, double set_pressure, double full_open_pressure);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] int direction() const override { return 1; }
  void start(Point& point, Remarks& remarks) override;
  [[nodiscard]] std::optional<double> kink() const override { return elevation_ + set_pressure_; }
  void place(double from_elevation, double /*to_elevation*/) override {
    elevation_ = from_elevation;
  }
  [[nodiscard]] Happening seating(bool seated) const override {
    return {seated ? "relief_valve_closed" : "relief_valve_opened"};
  }
  [[nodiscard]] std::span<const Reading> readings() const override;
  [[nodiscard]] double read(int reading, const Point& point) const override;

 private:
  /// τ, not yet limited to the range from 0 to 1.
  [[nodiscard]] Dual lift(const Point& point) const;

  double root_resistance_;
  double set_pressure_;
  double span_;
  double elevation_ = 0;
};

}  // namespace pipewave
