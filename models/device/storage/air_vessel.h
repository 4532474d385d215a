// An air vessel: the gas keeps p_abs·Vⁿ constant, and dV/dt = −Q. With a dipping tube, it is an
// open tank while its water is below the tube.
#pragma once

#include <limits>
#include <optional>

#include "models/device/device.h"
#include "models/device/storage/throttle.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct AirVesselData {
  double elevation = 0;
  double gas_volume = 0;
  double most_gas = std::numeric_limits<double>::infinity();  // when the last water has left
  double exponent = 1.2;
  std::optional<double> area;  // without one, the surface stays at `elevation`
  double level = 0;
  Throttle throttle;
  // With either of these, `gas_volume` is that of the empty vessel until the steady state gives it.
  std::optional<double> precharge;   // of a bladder, in metres of the fluid
  std::optional<double> vent_level;  // of a dipping tube
};

class AirVessel final : public Cloned<AirVessel> {
 public:
  AirVessel(const AirVesselData& data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  void initialise(Point& point) override { point.state[0] = data_.gas_volume; }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int /*state*/, const Point& point) const override { return -point.q(); }

  [[nodiscard]] int guard_count() const override { return data_.vent_level ? 2 : 1; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return (drained_ ? 1 : 0) + (vented_ ? 2 : 0); }
  [[nodiscard]] Notice notice(int previous_mode) const override;

  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  [[nodiscard]] Dual surface(const Point& point) const;
  [[nodiscard]] Dual gas_balance(const Point& point) const;
  [[nodiscard]] double volume_above_vent() const;
  void squeeze_bladder(double precharge, double pressure, Remarks& remarks);
  void fill_to_balance(double pressure);

  AirVesselData data_;
  double atmospheric_head_;
  double vapour_head_;
  double charge_ = 0;  // the gas's absolute head at `charged_volume_`; 0 until that is known
  double charged_volume_ = 0;
  bool vented_ = false;
  bool drained_ = false;
};

}  // namespace pipewave
