// A relief valve: Q = τ·√(ΔH/R), where τ rises from 0 to 1 with the pressure at `from`.
#pragma once

#include "models/device/device.h"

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
  void place(const Surroundings& surroundings) override {
    elevation_ = surroundings.from_elevation;
  }
  [[nodiscard]] Notice seating(bool seated) const override {
    return {seated ? "relief_valve_closed" : "relief_valve_opened"};
  }
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  /// τ, not yet limited to the range from 0 to 1.
  [[nodiscard]] Dual lift(const Point& point) const;

  double root_resistance_;
  double set_pressure_;
  double span_;
  double elevation_ = 0;
};

}  // namespace pipewave
