// A disk that passes nothing until its pressure difference is reached, and then ΔH = R·Q·|Q| for
// good.
#pragma once

#include "models/device/device.h"

namespace pipewave {

class RuptureDisk final : public Cloned<RuptureDisk> {
 public:
  /// The pressure is in metres of the fluid.
  RuptureDisk(double resistance, double burst_pressure)
      : resistance_(resistance), burst_pressure_(burst_pressure) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  void place(const Surroundings& surroundings) override {
    fall_ = surroundings.from_elevation - surroundings.to_elevation;
  }
  [[nodiscard]] bool relieves() const override { return true; }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int guard_count() const override { return 1; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int /*index*/, Point& /*point*/) override { burst_ = true; }
  [[nodiscard]] int mode() const override { return burst_ ? 1 : 0; }
  [[nodiscard]] Notice notice(int /*previous_mode*/) const override { return {"burst"}; }

 private:
  double resistance_;
  double burst_pressure_;
  double fall_ = 0;
  bool started_ = false;  // no guess on the way to the steady state may burst it
  bool burst_ = false;
};

}  // namespace pipewave
