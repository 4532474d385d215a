// A rotodynamic pump: H_to − H_from = H₀·h(α, v). Its speed α is imposed, until a trip or a start
// frees the rotor; then I·ω₀·dα/dt = T₀·(motor(α) − β(α, v)).
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "models/device/device.h"
#include "models/device/machines/pump_map.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct PumpData {
  PumpCatalogue catalogue;
  double speed = 1;
  double trim = 1;
  std::optional<double> rated_speed;  // rad/s
  std::optional<double> inertia;      // kg·m²
  Curve motor_torque;                 // as a share of T₀, by α
  Curve npsh_required;                // by flow, at rated speed
  bool transient = false;
  bool from_rest = false;
  bool ratchet = false;
  bool impeller_guessed = false;  // from the specific speed
};

inline constexpr std::array<Reading, 5> kPumpSeries{
    {{Quantity::speed, "pump_speed", "1", "relative speed"},
     {Quantity::head_rise, "pump_head", "m", "head across the pump"},
     {Quantity::power, "pump_power", "W", "shaft power"},
     {Quantity::npsh_available, "pump_npsh_available", "m", "net positive suction head available"},
     {Quantity::npsh_required, "pump_npsh_required", "m", "net positive suction head required"}}};
inline constexpr std::array<Reading, 7> kPumpFacts{
    {{Quantity::flow, "flow", "m3/s", "flow at t = 0"},
     {Quantity::head_rise, "head", "m", "head across the pump at t = 0"},
     {Quantity::efficiency, "efficiency", "1", "efficiency at t = 0"},
     {Quantity::power, "power", "W", "shaft power at t = 0"},
     {Quantity::npsh_available, "npsh_available", "m", "net positive suction head available"},
     {Quantity::npsh_required, "npsh_required", "m", "net positive suction head required"},
     {Quantity::specific_speed, "specific_speed", "1",
      "3.65 n Q^0.5/H^0.75 at duty, in rpm, m3/s and m"}}};
/// What every kind of pump records.
inline constexpr Readings kPumpReadings{"pump", kPumpSeries, kPumpFacts, true};

/// Thorley's estimate for pump and motor together, from shaft power in W and speed in rad/s.
[[nodiscard]] double estimated_inertia(double power, double speed);

class Pump final : public Cloned<Pump> {
 public:
  /// Throws std::domain_error if the data contradicts itself.
  Pump(PumpData data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] double inertia() const override;
  void place(const Surroundings& surroundings) override;
  void start(Point& point, Remarks& remarks) override;
  void expect(Quantity setting, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;
  [[nodiscard]] std::optional<double> time_scale() const override { return run_down_time_; }

  /// A pump known only by its power is rated anew whenever a steady state asks more head of it.
  /// The second guard is a ratchet's.
  [[nodiscard]] int guard_count() const override {
    return std::max(keeps_power_ ? 1 : 0, design_->data.ratchet ? 2 : 0);
  }
  [[nodiscard]] int mode() const override { return locked_ ? 1 : 0; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override { return &kPumpReadings; }
  [[nodiscard]] bool has_head_curve() const override { return true; }
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;
  [[nodiscard]] bool can_doubt() const override { return true; }
  [[nodiscard]] unsigned doubts(const Point& point) const override;
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override;

 private:
  enum class Drive { imposed, coasting, motor };
  struct Design {
    PumpData data;
    PumpMap map;
    Medium medium;
  };

  [[nodiscard]] Dual speed(const Point& point) const;
  [[nodiscard]] double turning(const Point& point) const { return off_ ? 0 : speed(point).value; }
  [[nodiscard]] Dual relative_flow(const Point& point) const {
    return (1 / duty_.flow) * point.q();
  }
  [[nodiscard]] double hydraulic_power(double flow, double head) const;
  /// At the shaft. Not a number if the efficiency is unknown.
  [[nodiscard]] double power(const Point& point) const;
  [[nodiscard]] double npsh_available(const Point& point) const;
  [[nodiscard]] double npsh_required(const Point& point) const;
  [[nodiscard]] double rated_specific_speed() const;
  [[nodiscard]] Dual net_torque(const Point& point) const;
  void prepare_rotor(Remarks& remarks);
  [[nodiscard]] std::string stalled(std::string_view how, const Point& point) const;
  void judge_duty(const Point& point, Remarks& remarks) const;
  /// Of a constant power: moves the duty to this flow, at rated speed and untrimmed.
  void rate_at(double flow, double last_flow);
  /// The same, to the present point, if the pump keeps its power there.
  void adopt_duty(const Point& point);

  std::shared_ptr<const Design> design_;
  Duty duty_;  // as trimmed
  double speed_;
  double working_speed_ = 1;  // that of the start, if it runs then
  double suction_elevation_ = 0;
  std::optional<double> run_down_time_;  // I·ω₀/T₀, once the rotor is known to be freed
  Drive drive_ = Drive::imposed;
  bool off_ = false;
  bool locked_ = false;  // by its ratchet
  bool data_judged_ = false;
  bool keeps_power_ = false;
  bool unrated_ = false;  // it keeps its power, and has not adopted a duty
  bool started_ = false;
};

}  // namespace pipewave
