// A tank: H = z + level(V) + gas head + throttle loss, and dV/dt = Q + inflow.
//
// At its top or bottom the level stops. First the tank's own inflow gives way, or it spills, while
// the surface still sets the head; beyond that, the flow is fixed and the node is a junction.
#pragma once

#include <optional>

#include <algorithm>
#include "models/device/device.h"
#include "models/device/storage/tank_shape.h"
#include "models/device/storage/throttle.h"

namespace pipewave {

struct TankData {
  TankShape shape = TankShape::prism(1);
  double elevation = 0;
  std::optional<double> level;  // without one, it floats at the steady head
  double min_level = 0;
  double max_level = 0;
  double gas_head = 0;
  double inflow = 0;
  Throttle throttle;
  bool overflow = false;
  bool one_way = false;
  bool warn_at_limits = false;
};

class Tank final : public Cloned<Tank>, public Basin {
 public:
  explicit Tank(TankData data);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] int direction() const override { return data_.one_way ? -1 : 0; }
  [[nodiscard]] bool sets_head() const override { return data_.level.has_value(); }
  void initialise(Point& point) override;
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return side_; }
  [[nodiscard]] Notice notice(int previous_mode) const override;
  [[nodiscard]] Notice seating(bool seated) const override { return check_valve_seating(seated); }

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  void set(Quantity setting, double value, Point& point) override;
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

  [[nodiscard]] const TankData& data() const { return data_; }
  [[nodiscard]] Basin* basin() override { return this; }
  [[nodiscard]] bool has_free_surface() const override { return true; }
  [[nodiscard]] Bounds bounds() const override;
  [[nodiscard]] double volume_at(double level) const override {
    // EPANET reads a level beyond a volume curve as its end.
    return data_.shape.volume(gated_ ? std::clamp(level, data_.shape.bottom(), data_.shape.top())
                                     : level);
  }
  void leave_limits_to_links(bool gated) override { gated_ = gated; }

 private:
  /// The balance while the surface sets the head.
  [[nodiscard]] Dual surface_balance(const Point& point) const;
  /// Whether the surface can stay at the present limit while the flow varies.
  [[nodiscard]] bool can_give_way() const { return spills() || side_ * data_.inflow > 0; }
  [[nodiscard]] bool spills() const { return side_ > 0 && data_.overflow; }
  [[nodiscard]] double fixed_flow() const { return can_give_way() ? 0 : -data_.inflow; }

  TankData data_;
  double least_volume_;
  double most_volume_;
  double empty_volume_;  // at which it counts as empty
  int side_ = 0;         // +1 at the top, −1 at the bottom
  bool flow_fixed_;
  bool gated_ = false;
};

}  // namespace pipewave
