// A relief valve: Q = τ·√(ΔH/R), where τ rises from 0 to 1 with the pressure at `from`.
#pragma once

#include "models/device/choke.h"

namespace pipewave {

class ReliefValve final : public Cloned<ReliefValve> {
 public:
  /// Both pressures are in metres of the fluid.
  ReliefValve(double resistance, double set_pressure, double full_open_pressure,
              std::optional<Choke> choke = {});

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] int direction() const override { return 1; }
  [[nodiscard]] bool relieves() const override { return true; }
  void start(Point& point, Remarks& remarks) override;
  [[nodiscard]] std::optional<double> kink() const override { return elevation_ + set_pressure_; }
  void place(const Surroundings& surroundings) override {
    elevation_ = surroundings.from_elevation;
    if (choke_) choke_->place(surroundings);
  }
  [[nodiscard]] Notice seating(bool seated) const override {
    return {seated ? "relief_valve_closed" : "relief_valve_opened"};
  }
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

  /// τ, not yet limited to the range from 0 to 1.
  [[nodiscard]] Dual lift(const Point& point) const;
  /// The flow that it would pass if fully open.
  [[nodiscard]] Dual capacity(const Point& point) const;

 private:
  [[nodiscard]] Dual driving_drop(const Point& point) const {
    return choke_ ? choke_->drop(point) : point.from() - point.to();
  }

  double root_resistance_;
  double set_pressure_;
  double span_;
  std::optional<Choke> choke_;
  double elevation_ = 0;
};

}  // namespace pipewave
