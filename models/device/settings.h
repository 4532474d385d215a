// What events, controls and rules may do with a device.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "models/device/law.h"
#include "models/device/quantity.h"

namespace pipewave {

/// What a device has to tell the user. Each text continues `valve "gate" ...`.
struct Remarks {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::vector<std::array<std::string, 2>> estimates;  // a key that was not given, and its value
};

enum class Posture { closed, open, active };

class Settings {
 public:
  virtual ~Settings() = default;

  /// What it has been told, or nothing if that cannot be changed here.
  [[nodiscard]] virtual std::optional<double> get(Quantity /*setting*/,
                                                  const Point& /*point*/) const {
    return std::nullopt;
  }
  /// Changes a setting that get() knows. Every link also hears of its `status`.
  virtual void set(Quantity /*setting*/, double /*value*/, Point& /*point*/) {}
  /// Announces, at the start of a transient, that an event may change this setting.
  virtual void expect(Quantity /*setting*/, Remarks& /*remarks*/) {}

  /// Whether a device that regulates is doing so, is fully open, or has shut.
  [[nodiscard]] virtual std::optional<Posture> posture() const { return std::nullopt; }
  /// Whether it may hold back, of its own accord, what the demands behind it would take.
  [[nodiscard]] virtual bool rations() const { return false; }
};

}  // namespace pipewave
