// A pump's head and torque at any speed and flow, all relative to its duty: h(α, v) and β(α, v).
//
// Where the catalogue has data, the affinity laws scale it: h = α²·f(v/α). Beyond, four-quadrant
// data takes over, shifted to meet the catalogue; the shift fades to nothing at zero speed.
#pragma once

#include <functional>
#include <optional>

#include "models/device/machines/four_quadrant.h"
#include "models/device/machines/pump_curve.h"
#include "models/math/dual.h"

namespace pipewave {

/// One of h and β.
class PumpSurface {
 public:
  using Catalogue = std::function<Tangent(double)>;

  explicit PumpSurface(Curve suter);
  /// Lets `catalogue`, by v/α, rule from `low` to `high`.
  void patch(Catalogue catalogue, double low, double high);

  [[nodiscard]] Dual at(const Dual& speed, const Dual& flow) const;
  [[nodiscard]] bool patched() const { return static_cast<bool>(catalogue_); }
  [[nodiscard]] bool in_catalogue(double speed, double flow) const {
    return patched() && speed > 0 && flow >= low_.ratio * speed && flow <= high_.ratio * speed;
  }

 private:
  struct Edge {
    double ratio = 0;
    double angle = 0;
    double shift = 0;
  };

  [[nodiscard]] Edge edge_at(double ratio) const;
  [[nodiscard]] Tangent continued(double angle) const;
  [[nodiscard]] Dual unrounded(const Dual& speed, const Dual& flow) const;

  Curve suter_;
  Catalogue catalogue_;
  Edge low_;
  Edge high_;
  Tangent at_no_flow_;  // of the catalogue if that reaches there, else of the four quadrants
};

/// That of a pump whose own is not given.
inline constexpr double kAssumedEfficiency = 0.8;

struct PumpCatalogue {
  std::optional<PumpCurve> curve;
  std::optional<Duty> duty;          // one of these two is needed
  std::optional<double> efficiency;  // at duty; or, if there is no duty, around the curve's middle
  Curve efficiencies;                // by flow, in place of `efficiency`
  std::optional<FourQuadrant> four_quadrant;
  Impeller impeller = Impeller::radial;  // whose data stands in for that
};

[[nodiscard]] Duty duty_of(const PumpCatalogue& catalogue);

class PumpMap {
 public:
  /// Throws std::domain_error if the parts contradict each other.
  explicit PumpMap(const PumpCatalogue& catalogue);

  [[nodiscard]] Dual head(const Dual& speed, const Dual& flow) const {
    return head_.at(speed, flow);
  }
  [[nodiscard]] Dual torque(const Dual& speed, const Dual& flow) const;
  /// Whether the head here comes from the built-in data.
  [[nodiscard]] bool borrows(double speed, double flow) const {
    return built_in_ && !head_.in_catalogue(speed, flow);
  }
  [[nodiscard]] bool built_in() const { return built_in_; }
  [[nodiscard]] Duty duty() const { return duty_; }
  [[nodiscard]] std::optional<double> efficiency() const { return efficiency_; }

 private:
  void follow_efficiency(const Curve& efficiencies);

  PumpSurface head_;
  PumpSurface torque_;
  Duty duty_;
  std::optional<double> efficiency_;
  double best_efficiency_ratio_ = 1;  // to that at duty
  bool built_in_;
};

}  // namespace pipewave
