#pragma once

#include <memory>
#include <optional>

#include <array>
#include "models/device/device.h"
#include "models/math/curve.h"
#include "solver/newton/branch.h"

namespace pipewave::solver {

/// A device in a run. Newton's method sees its Branch; the rest ask for the part that they need.
class Component : public Branch {
 public:
  Component(Element subject, std::size_t from_node, std::size_t to_node,
            const std::shared_ptr<const Device>& prototype);
  Component(const Component& other);
  Component(Component&&) noexcept = default;

  /// Takes the steady state as the start of a run. Throws std::domain_error if it cannot.
  void start(Remarks& remarks) {
    device_->start(point, remarks);
    confine(device_->direction());
  }

  [[nodiscard]] const Settings& settings() const { return *device_; }
  [[nodiscard]] std::optional<double> get(Quantity setting) const {
    return device_->get(setting, point);
  }
  void set(Quantity setting, double value) { device_->set(setting, value, point); }
  void expect(Quantity setting, Remarks& remarks) { device_->expect(setting, remarks); }

  /// How its balance and the rates of its states change with a relative speed or an opening.
  struct Response {
    double balance = 0;
    std::array<double, kMaxStates> rates{};
  };
  [[nodiscard]] Response response_to(Quantity setting);

  [[nodiscard]] const Gauges& gauges() const { return *device_; }
  [[nodiscard]] std::optional<double> measure(Quantity quantity) const {
    return device_->measure(quantity, point);
  }

  [[nodiscard]] const Pipe* pipe() const { return device_->pipe(); }
  [[nodiscard]] Basin* basin() { return device_->basin(); }
  [[nodiscard]] bool sets_head() const { return device_->sets_head(); }
  [[nodiscard]] bool admits_air() const { return device_->admits_air(); }
  /// Drops any law that stood in for the device's own.
  void restore_law() { law = device_.get(); }

  /// The head at a place in a pipe whose water moves as one.
  [[nodiscard]] double head_along(Curve::Knot place) const;
  [[nodiscard]] bool is_part_full_at(double distance) const;

  /// At each end of a pipe, the air that has run down it from an air valve.
  struct AirStretch {
    double length = 0;
    double fall = 0;  // of the head across it, beyond that of a full pipe
  };
  std::array<AirStretch, 2> air;

 private:
  std::shared_ptr<Device> device_;
};

}  // namespace pipewave::solver
