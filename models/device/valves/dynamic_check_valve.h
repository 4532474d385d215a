// A check valve that stays open as the flow turns, and slams at the reverse velocity that its
// maker gives for the mean deceleration since the flow began to fall. One state is a clock. The
// other trails the velocity, so that its lead shows whether the flow is falling.
#pragma once

#include "models/device/device.h"

namespace pipewave {

class DynamicCheckValve final : public Cloned<DynamicCheckValve> {
 public:
  /// `reverse_velocity` is by deceleration, from 0.
  DynamicCheckValve(double resistance, double area, Curve reverse_velocity);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 2; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return mode_; }
  [[nodiscard]] Notice notice(int previous_mode) const override;

 private:
  enum Mode : int { kSteady, kFalling, kShut };

  [[nodiscard]] double deceleration(const Point& point) const;

  double resistance_;
  double area_;
  Curve reverse_velocity_;
  Mode mode_ = kSteady;
  double fell_from_ = 0;  // a velocity
  bool beyond_curve_ = false;
  bool started_ = false;
};

}  // namespace pipewave
