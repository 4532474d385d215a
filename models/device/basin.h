#pragma once

namespace pipewave {

/// A store with a free surface, as the explicit steps of an extended period see it. Its first state
/// is its volume.
class Basin {
 public:
  struct Bounds {
    double least_level = 0;
    double most_level = 0;
    double least_volume = 0;
    double most_volume = 0;
    double gas_head = 0;  // on the surface
    bool overflows = false;
  };

  virtual ~Basin() = default;
  [[nodiscard]] virtual Bounds bounds() const = 0;
  [[nodiscard]] virtual double volume_at(double level) const = 0;
  /// While its links are shut for it at its limits, it has no modes but to spill.
  virtual void leave_limits_to_links(bool gated) = 0;
};

}  // namespace pipewave
