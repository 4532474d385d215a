// A valve whose loss follows from a setting, and not from the state of the network.
#pragma once

#include <optional>

#include "models/device/device.h"

namespace pipewave {

struct PresetValveData {
  enum class Kind {
    throttle,  // the setting is ζ
    position,  // the setting is the opening
    breaker,   // the setting is a fixed drop, in Pa
    general,   // the loss follows a curve
  };

  Kind kind = Kind::throttle;
  double unit_resistance = 0;  // R of ζ = 1
  double loss = 0;             // ζ, fully open
  double setting = 0;
  double specific_weight = 0;
  Curve curve;  // τ by opening, or the head loss by flow
  bool regulating = true;
  bool transient = false;
};

class PresetValve final : public Cloned<PresetValve> {
 public:
  explicit PresetValve(PresetValveData data);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] std::optional<double> resistance() const override;
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int guard_count() const override { return 1; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int /*index*/, Point& /*point*/) override { shut_ = !shut_; }
  [[nodiscard]] std::optional<Posture> posture() const override;

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  using Kind = PresetValveData::Kind;

  void refresh();
  [[nodiscard]] Tangent curve_loss(double flow) const;

  PresetValveData data_;
  double opening_ = 1;
  double share_ = 1;  // τ
  double resistance_ = 0;
  bool shut_ = false;
  bool moving_ = false;  // whether a transient has started
};

}  // namespace pipewave
