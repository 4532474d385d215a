// A gear or piston pump: Q = V·n − leakage·Δp, and its shaft takes V·n·Δp/η. It draws no more
// than brings its inlet down to vapour pressure.
#pragma once

#include "models/device/device.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct DisplacementData {
  double displacement = 0;  // m³ a revolution
  double rated_speed = 0;   // rad/s
  double speed = 1;
  double leakage = 0;                // m³/s for each Pa
  std::optional<double> efficiency;  // mechanical

  [[nodiscard]] double swept_flow() const;
  [[nodiscard]] double flow(double pressure_rise) const {
    return swept_flow() - leakage * pressure_rise;
  }
  /// Not a number without an efficiency. Driven by the liquid, it gives back less than it gets.
  [[nodiscard]] double shaft_power(double pressure_rise) const;
};

class DisplacementPump final : public Cloned<DisplacementPump> {
 public:
  DisplacementPump(const DisplacementData& data, const Medium& medium)
      : data_(data),
        specific_weight_(medium.specific_weight()),
        vapour_head_(medium.vapour_head()) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  void place(const Surroundings& surroundings) override {
    elevation_ = surroundings.from_elevation;
  }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return static_cast<int>(supply_); }
  [[nodiscard]] Notice notice(int previous_mode) const override;

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  enum class Supply { ample, scant, none };

  /// How far the inlet is above boiling.
  [[nodiscard]] double suction_margin(const Point& point) const;

  DisplacementData data_;
  double specific_weight_;
  double vapour_head_;
  double elevation_ = 0;
  bool off_ = false;
  Supply supply_ = Supply::ample;
};

}  // namespace pipewave
