// A sharp opening or a short nozzle: Q = μ·A·√(2g·ΔH), in either direction.
#pragma once

#include <array>
#include <string_view>

#include "models/device/openings/resistor.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct OrificeKind {
  std::string_view name;
  double discharge;   // μ, on the area of the outlet
  double velocity;    // φ
  double vacuum = 0;  // inside it, as a share of ΔH
};

inline constexpr auto kOrificeKinds = std::to_array<OrificeKind>({
    {"thin_wall", 0.62, 0.97},
    {"external_nozzle", 0.82, 0.82, 0.75},
    {"internal_nozzle", 0.71, 0.71, 1},
    {"convergent", 0.94, 0.96},
    {"divergent", 0.5, 0.5, 0.75},
    {"conoidal", 0.97, 0.97},
});

/// A nozzle that runs full only while the vacuum inside it holds.
class FullNozzle final : public Cloned<FullNozzle, Resistor> {
 public:
  FullNozzle(double resistance, double vacuum, const Medium& medium)
      : Cloned(resistance), vacuum_(vacuum), vapour_head_(medium.vapour_head()) {}

  void place(const Surroundings& surroundings) override {
    elevations_ = {surroundings.from_elevation, surroundings.to_elevation};
  }
  void start(Point& point, Remarks& remarks) override;

 private:
  double vacuum_;
  double vapour_head_;
  std::array<double, 2> elevations_{};
};

}  // namespace pipewave
