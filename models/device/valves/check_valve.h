// A check valve that takes time to shut: from the moment its flow reverses, τ falls evenly from 1
// to 0, and ΔH = R·Q·|Q|/τ². One that shuts at once is a Resistor in a link with a seat.
#pragma once

#include "models/device/device.h"

namespace pipewave {

class SlowCheckValve final : public Cloned<SlowCheckValve> {
 public:
  SlowCheckValve(double resistance, double closing_time)
      : resistance_(resistance), closing_time_(closing_time) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  void initialise(Point& point) override { point.state[0] = 1; }
  void start(Point& /*point*/, Remarks& /*remarks*/) override { started_ = true; }

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;
  [[nodiscard]] std::optional<double> time_scale() const override { return 2 * closing_time_; }

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return mode_; }
  [[nodiscard]] Notice notice(int previous_mode) const override;

 private:
  enum Mode : int {
    kOpen,
    kClosing,
    kShut,
    kLifted,     // for less than a closing time, so that it still shuts at once
    kReopening,  // from where a forward flow caught it
  };

  double resistance_;
  double closing_time_;
  Mode mode_ = kOpen;
  bool started_ = false;
};

}  // namespace pipewave
