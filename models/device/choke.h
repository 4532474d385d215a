// A liquid that flashes in a valve passes no more for a lower pressure beyond it (IEC 60534).
#pragma once

#include "models/device/device.h"
#include "models/fluid/fluid.h"

namespace pipewave {

class Choke {
 public:
  Choke(double recovery_factor, const Medium& medium);

  void place(const Surroundings& surroundings) {
    from_elevation_ = surroundings.from_elevation;
    to_elevation_ = surroundings.to_elevation;
  }
  /// The drop of head that drives the flow: at most F_L²·(p₁ − 0.96·p_vapour), either way.
  [[nodiscard]] Dual drop(const Point& point) const;

 private:
  double share_;  // F_L²
  double floor_;  // the pressure head of 0.96·p_vapour
  double from_elevation_ = 0;
  double to_elevation_ = 0;
};

}  // namespace pipewave
