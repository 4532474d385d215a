// A turbine. With h, q, n and m its head, flow, speed and torque as shares of the rated ones, and τ
// the gate's share, q = τ·((1 − c)·√h + c·n) and m = q·(ν_r·√h − n)/(ν_r − 1), where
// c = (q_r − 1)/(ν_r − 1). A hill chart may replace that law. The grid holds the speed until a trip
// or a load of its own; then I·ω₀²·dn/dt = P₀·m − load/n.
#pragma once

#include <memory>

#include "models/device/machines/hill_chart.h"
#include "models/device/valves/valve.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct TurbineData {
  double flow = 0;
  double head = 0;
  double efficiency = 0;
  double spin_energy = 0;  // I·ω₀²
  double runaway_speed = 0;
  double runaway_flow = 1;
  double opening = 1;
  Curve characteristic = valve_characteristic("linear");
  std::shared_ptr<const HillChart> chart;  // in place of the rated and the runaway points
};

class Turbine final : public Cloned<Turbine> {
 public:
  Turbine(TurbineData data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override {
    return data_.chart ? data_.chart->typical_flow() : data_.flow;
  }
  void initialise(Point& point) override { point.state[0] = 1; }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;

  [[nodiscard]] std::optional<double> time_scale() const override { return run_up_time_; }

  [[nodiscard]] int guard_count() const override { return 1; }
  [[nodiscard]] double guard(int /*index*/, const Point& /*point*/) const override {
    return shut_ ? 1.5 * kShutShare - share_ : share_ - kShutShare;
  }
  void cross(int /*index*/, Point& /*point*/) override { shut_ = !shut_; }
  [[nodiscard]] int mode() const override { return shut_ ? 1 : 0; }

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;
  [[nodiscard]] bool can_doubt() const override { return true; }
  [[nodiscard]] unsigned doubts(const Point& point) const override;
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override;

 private:
  [[nodiscard]] Dual speed(const Point& point) const { return isolated_ ? point.x() : Dual{1}; }
  /// √H, as the flow and the speed have it; negative for a negative head.
  [[nodiscard]] Dual root_head(const Point& point) const;
  /// Times the rated speed, in W.
  [[nodiscard]] Dual torque(const Point& point) const;

  TurbineData data_;
  double rated_power_;
  std::optional<double> run_up_time_;  // I·ω₀² over the power at the start
  double share_;                       // τ
  bool shut_;
  bool isolated_ = false;  // from the grid
  double load_ = 0;
};

}  // namespace pipewave
