// A valve that throttles to hold its outlet pressure, its inlet pressure or its flow.
//
// An ideal one meets its setting exactly, or else is fully open or shut. In a transient it may
// instead hold the opening τ that it starts with, or move it at a limited rate.
#pragma once

#include <optional>

#include "models/device/device.h"
#include "models/device/valves/valve.h"

namespace pipewave {

struct RegulatingValveData {
  enum class Kind { reducing, sustaining, flow };
  enum class Drive { ideal, held, moving };

  Kind kind = Kind::reducing;
  Drive drive = Drive::ideal;  // once the run has started
  double area = 0;
  double unit_resistance = 0;  // R of ζ = 1
  double loss = 0;             // ζ, fully open
  double setting = 0;          // Pa or m³/s
  double specific_weight = 0;
  double stroke_time = 0;
  bool regulating = true;
};

class RegulatingValve final : public Cloned<RegulatingValve> {
 public:
  explicit RegulatingValve(const RegulatingValveData& data);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override;
  [[nodiscard]] std::optional<double> resistance() const override;
  /// One that is held gets a seat; otherwise its modes do that work.
  [[nodiscard]] int direction() const override {
    return started_ && data_.drive == Drive::held && data_.kind != Kind::flow && data_.regulating
               ? 1
               : 0;
  }
  [[nodiscard]] Notice seating(bool seated) const override {
    return {seated ? "valve_closed" : "valve_active"};
  }
  [[nodiscard]] bool rations() const override;
  void place(const Surroundings& surroundings) override;
  void start(Point& point, Remarks& remarks) override;
  void expect(Quantity setting, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return data_.drive == Drive::moving ? 1 : 0; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return static_cast<int>(*posture()); }
  [[nodiscard]] std::optional<Posture> posture() const override {
    return blocked_ ? Posture::closed : posture_;
  }
  [[nodiscard]] Notice notice(int previous_mode) const override;

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;
  [[nodiscard]] bool can_doubt() const override { return data_.drive == Drive::held; }
  [[nodiscard]] unsigned doubts(const Point& point) const override;
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override;

 private:
  using Kind = RegulatingValveData::Kind;
  using Drive = RegulatingValveData::Drive;

  [[nodiscard]] double opening_at(const Point& point) const;
  /// How far it is past its setting, in metres or m³/s: positive when it must throttle.
  [[nodiscard]] Dual excess(const Point& point) const;
  /// The excess, as a share of what it throttles.
  [[nodiscard]] Dual error(const Point& point) const;
  /// dτ/dt, were it not for its stops.
  [[nodiscard]] Dual urge(const Point& point) const;
  [[nodiscard]] Dual moving_balance(const Point& point) const;
  [[nodiscard]] double ideal_guard(int index, const Point& point) const;
  [[nodiscard]] double moving_guard(int index, const Point& point) const;
  void engage(Drive drive, double opening, Point& point);

  RegulatingValveData data_;
  double elevation_ = 0;  // of the node whose pressure it holds
  double opening_ = 1;    // while it is held
  /// The share of its bore that its pipes can use. Travel is judged by that, since the bore itself
  /// may be a placeholder.
  double useful_share_ = 1;
  double shut_opening_ = kShutShare;  // below which it is held shut
  double droop_ = 0;                  // m for each m³/s beyond the starting flow
  double starting_flow_ = 0;
  bool holds_store_ = false;
  Drive drive_;
  Posture posture_;
  bool blocked_ = false;  // against reverse flow, while it moves
  bool started_ = false;
  bool off_ = false;
};

}  // namespace pipewave
