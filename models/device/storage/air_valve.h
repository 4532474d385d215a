// An air valve. While it is open, a pocket of volume V holds air that would fill U at atmospheric
// pressure: p·V = p_atm·U at 20 °C, dV/dt = −Q, and U changes by the flow through a nozzle.
#pragma once

#include "models/device/device.h"
#include "models/fluid/fluid.h"

namespace pipewave {

/// A way for air: an orifice, or else the maker's curve.
struct AirPassage {
  double area = 0;  // effective, with the discharge coefficient in it
  Curve curve;      // free air by the pressure difference, in atmospheres
};

struct AirValveData {
  double elevation = 0;
  AirPassage inlet;
  AirPassage outlet;
  std::optional<double> switch_pressure;  // in metres; beyond it the outlet is `throttled`
  AirPassage throttled;
};

class AirValve final : public Cloned<AirValve> {
 public:
  AirValve(AirValveData data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] std::optional<double> kink() const override { return data_.elevation; }
  [[nodiscard]] bool is_inert() const override { return !open_; }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] bool admits_air() const override { return true; }
  /// Its one setting is the `volume` of the pocket that it starts with.
  void set(Quantity /*setting*/, double value, Point& point) override {
    point.state = {value, value};
  }

  [[nodiscard]] int state_count() const override { return 2; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;
  [[nodiscard]] bool stiff() const override { return true; }

  [[nodiscard]] int guard_count() const override { return data_.switch_pressure ? 2 : 1; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return (open_ ? 1 : 0) + (throttled_ ? 2 : 0); }
  [[nodiscard]] Notice notice(int previous_mode) const override {
    if (open_ && previous_mode != 0) return {throttled_ ? "air_valve_throttled" : ""};
    return {open_ ? "air_valve_opened" : "air_valve_closed"};
  }

  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;
  [[nodiscard]] bool can_doubt() const override {
    return !data_.inlet.curve.empty() || !data_.outlet.curve.empty();
  }
  [[nodiscard]] unsigned doubts(const Point& point) const override;
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override;

 private:
  /// p/p_atm
  [[nodiscard]] Dual compression(const Point& point) const;

  AirValveData data_;
  double section_;  // that of the inlet, or about that
  double atmospheric_head_;
  bool started_ = false;
  bool open_ = false;
  bool throttled_ = false;
};

}  // namespace pipewave
