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

/// An opening whose coefficient is taken from its kind, and so holds only within a range.
class Orifice final : public Cloned<Orifice, Resistor> {
 public:
  Orifice(double resistance, const OrificeKind& kind, double diameter, const Medium& medium);

  void place(const Surroundings& surroundings) override {
    elevations_ = {surroundings.from_elevation, surroundings.to_elevation};
  }
  [[nodiscard]] bool can_doubt() const override { return true; }
  [[nodiscard]] unsigned doubts(const Point& point) const override;
  [[nodiscard]] Doubt explain(unsigned bit, const Point& point) const override;

 private:
  /// The drop beyond which the vacuum inside a nozzle breaks.
  [[nodiscard]] double most_drop(const Point& point) const;
  [[nodiscard]] double reynolds(const Point& point) const;

  double vacuum_;
  double vapour_head_;
  double reynolds_at_unit_drop_;
  double least_reynolds_;
  std::array<double, 2> elevations_{};
};

}  // namespace pipewave
