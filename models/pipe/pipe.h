
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "models/device/device.h"
#include "models/fluid/fluid.h"
#include "models/pipe/pipe_loss.h"

namespace pipewave {

struct Wall {
  enum class Anchoring { joints, throughout, upstream };

  double thickness = 0;
  double modulus = 0;
  double poisson = 0;
  Anchoring anchoring = Anchoring::joints;
  bool thick = false;

  /// The factor c by which the supports change the wall's hoop strain.
  [[nodiscard]] double restraint(double diameter) const;
};

/// Korteweg's a = √(K/ρ) / √(1 + c·K·D/(E·e)).
[[nodiscard]] double wave_speed(const Fluid& fluid, double diameter, const Wall& wall);

/// One Kelvin–Voigt element of a viscoelastic wall.
struct Creep {
  double strain_per_pressure = 0;  // 1/Pa: the compliance times c·D/2e
  double retardation_time = 0;
};

struct PipeData {
  double length = 0;
  double diameter = 0;   // hydraulic
  double duct_area = 0;  // 0 if it is round
  Friction friction;
  double loss = 0;      // Σζ, on the pipe's own velocity
  double draw_off = 0;  // in all, taken evenly along it
  bool has_fittings = false;
  bool roughness_from_material = false;
  bool speed_from_wall = false;
  std::optional<double> wave_speed;
  std::vector<Creep> creep;
  Curve profile;  // elevation by distance; where it stops short, the pipe runs straight to its node

  [[nodiscard]] Bore bore() const;
  /// Of a wave from end to end. It must have a wave speed.
  [[nodiscard]] double travel_time() const { return length / wave_speed.value(); }
};

/// In m/s. Below it, a flow tells nothing of the friction that is to come.
inline constexpr double kNearRest = 0.01;

class Pipe : public Cloned<Pipe> {
 public:
  Pipe(PipeData data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return 0.3 * area_; }
  [[nodiscard]] bool is_plain_loss() const override { return guard_count() == 0; }
  void place(const Surroundings& surroundings) override;
  [[nodiscard]] const Pipe* pipe() const override { return this; }

  [[nodiscard]] const PipeData& data() const { return data_; }
  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] double inertia() const override { return data_.length / (gravity_ * area_); }
  [[nodiscard]] double reynolds(double flow) const {
    return loss_.reynolds_per_flow() * std::abs(flow);
  }
  /// Darcy's λ, or its equivalent for the empirical laws. Not finite at rest, unless constant.
  [[nodiscard]] double friction_factor(double flow) const {
    return loss_.factor(std::abs(flow)).value;
  }
  /// Friction and local losses together, by the flow at the `from` end.
  [[nodiscard]] Tangent head_loss(double flow) const {
    return data_.draw_off == 0 ? loss_.at(flow) : loss_.between(flow - data_.draw_off, flow);
  }
  [[nodiscard]] const PipeLoss& loss() const { return loss_; }
  /// The head at a distance from the `from` node, while the water moves as one.
  [[nodiscard]] virtual double head_along(double distance, const Point& point) const;
  /// The R of a square law that stands for its loss at this flow; nothing if that is laminar.
  [[nodiscard]] std::optional<double> frozen_resistance(double flow) const;
  /// Whether λ follows the Reynolds number, and so has a laminar range.
  [[nodiscard]] bool viscous() const { return data_.friction.kind == Friction::Kind::roughness; }
  /// Whether the head loss is a constant times Q².
  [[nodiscard]] bool quadratic() const {
    return !viscous() && data_.friction.kind != Friction::Kind::hazen_williams &&
           data_.friction.kind != Friction::Kind::corrected_resistance;
  }

 protected:
  [[nodiscard]] double velocity_head(double flow) const {
    return flow * flow / (2 * gravity_ * area_ * area_);
  }
  [[nodiscard]] double local_loss(double flow) const {
    return loss_.local_resistance() * flow * std::abs(flow);
  }

 private:
  PipeData data_;
  double area_;
  double gravity_;
  PipeLoss loss_;
};

}  // namespace pipewave
