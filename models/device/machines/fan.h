// A pump in a gas: its curve is the rise of pressure against the volume that enters it.
#pragma once

#include "models/device/machines/pump.h"

namespace pipewave {

class Fan final : public Cloned<Fan> {
 public:
  /// The pump's heads are pressures over the medium's specific weight.
  Fan(Pump pump, const Medium& medium) : pump_(std::move(pump)), medium_(medium) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return pump_.typical_flow(); }
  void place(const Surroundings& surroundings) override {
    elevation_ = surroundings.from_elevation;
  }
  void start(Point& point, Remarks& remarks) override;
  void expect(Quantity setting, Remarks& remarks) override { pump_.expect(setting, remarks); }

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;
  [[nodiscard]] std::optional<double> time_scale() const override { return pump_.time_scale(); }

  [[nodiscard]] int guard_count() const override { return pump_.guard_count(); }
  [[nodiscard]] double guard(int index, const Point& point) const override {
    return pump_.guard(index, inside(point).point);
  }
  void cross(int index, Point& point) override { pump_.cross(index, point); }

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override {
    return pump_.get(setting, point);
  }
  void set(Quantity setting, double value, Point& point) override {
    Point seen = inside(point).point;
    pump_.set(setting, value, seen);
    point.state = seen.state;
  }
  [[nodiscard]] const Readings* readings() const override { return &kPumpReadings; }
  [[nodiscard]] bool has_head_curve() const override { return true; }
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;
  [[nodiscard]] bool can_doubt() const override { return true; }
  [[nodiscard]] unsigned doubts(const Point& point) const override {
    return pump_.doubts(inside(point).point);
  }
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override {
    return pump_.explain(bit, inside(point).point);
  }

 private:
  /// What the pump sees.
  struct Inside {
    Point point;
    Dual flow;
    Dual rise;

    /// A function of that, as one of the fan's own unknowns.
    [[nodiscard]] Dual outward(const Dual& inner) const;
  };

  [[nodiscard]] Inside inside(const Point& point) const;

  Pump pump_;
  Medium medium_;
  double elevation_ = 0;
};

}  // namespace pipewave
