// An orifice or a valve in a gas. The device inside gives the effective area, by its resistance to
// a liquid; the flow then follows Saint-Venant on the upstream state, and chokes.
#pragma once

#include <array>
#include <memory>

#include "models/device/device.h"
#include "models/fluid/fluid.h"

namespace pipewave {

class GasThrottle final : public Cloned<GasThrottle> {
 public:
  /// The gas at one end has the network's temperature at `head`, and follows p/ρⁿ from there.
  struct End {
    double head = 0;
    double exponent = 1;
  };

  /// `inner` has a resistance(), and no state.
  GasThrottle(std::unique_ptr<Device> inner, const std::array<End, 2>& ends, const Medium& medium);
  GasThrottle(const GasThrottle& other);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return 30 * inner_->typical_flow(); }
  void place(const Surroundings& surroundings) override;

  [[nodiscard]] int guard_count() const override { return 1 + inner_->guard_count(); }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return choked() ? 1 : 0; }
  [[nodiscard]] Notice notice(int /*previous_mode*/) const override {
    return {choked() ? "choked" : "unchoked"};
  }
  [[nodiscard]] bool choked() const override { return choked_way_ != 0; }

  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override {
    return inner_->get(setting, point);
  }
  void set(Quantity setting, double value, Point& point) override {
    inner_->set(setting, value, point);
  }
  [[nodiscard]] const Readings* readings() const override { return inner_->readings(); }
  [[nodiscard]] std::optional<double> measure(Quantity quantity,
                                              const Point& point) const override {
    return inner_->measure(quantity, point);
  }

 private:
  struct Law {
    std::array<End, 2> ends;
    double scale_height;
    double heat_ratio;
    double critical_fall;  // of the square of the pressure, as a share
    double thinning = 1;   // e^(−z/S)
  };

  [[nodiscard]] bool throttles() const;
  /// The head under which a liquid would pass this flow, for gas that comes from this side.
  [[nodiscard]] Dual driving_head(const Point& point, int way) const;

  std::unique_ptr<Device> inner_;
  Law law_;
  int choked_way_ = 0;
};

}  // namespace pipewave
