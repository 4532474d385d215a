// What a node gives up in step with a power of its pressure: Q = Q₁·((H − H₀)/ΔH₁)^γ.
#pragma once

#include "models/device/device.h"

namespace pipewave {

struct OutflowData {
  double base_head = 0;  // H₀
  double span = 1;       // ΔH₁
  double flow = 0;       // Q₁
  double exponent = 0.5;
  bool backflow = false;
  bool capped = false;  // at Q₁, as a demand is
};

class Outflow final : public Cloned<Outflow> {
 public:
  explicit Outflow(const OutflowData& data) : data_(data), full_(data.capped) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return data_.flow; }
  [[nodiscard]] int direction() const override { return data_.backflow ? 0 : 1; }
  void initialise(Point& point) override { point.flow = data_.flow; }

  [[nodiscard]] int guard_count() const override { return data_.capped ? 1 : 0; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int /*index*/, Point& /*point*/) override { full_ = !full_; }

  /// Its `setting` is k, if its law is Q = k·√(H − H₀).
  [[nodiscard]] std::optional<double> get(Quantity setting, const Point& point) const override;
  /// Its `demand` is Q₁.
  void set(Quantity setting, double value, Point& point) override;

 private:
  OutflowData data_;
  bool full_;
};

}  // namespace pipewave
