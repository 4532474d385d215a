// A valve: ΔH = R·Q·|Q|/τ², where τ(opening) is its flow as a share of the fully open flow.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "models/device/choke.h"
#include "models/device/device.h"

namespace pipewave {

/// A valve with τ below this is shut, and passes exactly nothing.
inline constexpr double kShutShare = 1e-6;

/// The names that valve_characteristic() knows.
[[nodiscard]] std::span<const std::string_view> valve_characteristic_names();
/// τ by opening. Throws std::out_of_range for an unknown name.
[[nodiscard]] Curve valve_characteristic(std::string_view name);

/// R of a valve that passes `kv` m³/h of water under 1 bar.
[[nodiscard]] double resistance_from_kv(double kv, double gravity);
/// R of a valve that passes `cv` US gpm of water under 1 psi.
[[nodiscard]] double resistance_from_cv(double cv, double gravity);

/// √ζ and its slope at the share τ: ζ₀/τ², or for a valve that loses nothing when open, Borda's
/// (1/τ − 1)² of the jet's expansion.
[[nodiscard]] Tangent root_loss(double open_loss, double share);
/// In a steady state, a control valve with no loss takes this many metres for each m³/s, as in
/// EPANET. Otherwise any flow could circle a loop of them.
inline constexpr double kLosslessSlope = 1e-6 / (0.3048 * 0.3048);

/// Zero where `driven` = τ·√ΔH equals `passed` = √R·Q, even at τ = 0. Newton's method leaps across
/// the root of a small drop, so above `small` the two are compared by their squares.
[[nodiscard]] Dual root_balance(const Dual& driven, const Dual& passed, const Dual& small);

struct ValveData {
  double resistance = 0;               // R, fully open, in s²/m⁵
  std::optional<double> initial_flow;  // in place of R: sized by the steady state
  double opening = 1;
  Curve characteristic = valve_characteristic("linear");
  std::optional<Choke> choke;
};

class Valve final : public Cloned<Valve> {
 public:
  explicit Valve(ValveData data);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] std::optional<double> resistance() const override;
  void place(const Surroundings& surroundings) override {
    if (data_.choke) data_.choke->place(surroundings);
  }
  /// One that is sized by its flow passes that, choked or not.
  [[nodiscard]] bool ignores_choking() const override {
    return !data_.choke && !data_.initial_flow;
  }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int guard_count() const override { return 1; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  [[nodiscard]] double throttled_resistance() const;

  ValveData data_;
  double share_;  // τ
  bool shut_;
};

/// What every kind of valve records.
inline constexpr std::array<Reading, 1> kValveSeries{
    {{Quantity::opening, "valve_opening", "1", "valve opening"}}};
inline constexpr Readings kValveReadings{"valve", kValveSeries};

}  // namespace pipewave
