// What observers and conditions may read of a device.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include <string>
#include "models/device/law.h"
#include "models/device/quantity.h"

namespace pipewave {

/// A quantity as the results name it.
struct Reading {
  Quantity quantity;
  std::string_view name;
  std::string_view units;
  std::string_view long_name;
};

/// What a kind of device adds to the results.
struct Readings {
  std::string_view kind;            // such as `pump`: the axis of its series
  std::span<const Reading> series;  // a device with a state has its range kept in the first
  std::span<const Reading> facts;   // at t = 0, in a table such as `pumps`
  bool totals = false;              // its work over a slow run, in a table such as `pump_totals`
};

struct Doubt {
  std::string text;     // continues `pump "booster" ...`
  double patience = 0;  // the seconds for which a transient may pass through it unremarked
};

class Gauges {
 public:
  virtual ~Gauges() = default;

  /// Nothing if the device has no such quantity; not a number if it has, but cannot tell it.
  [[nodiscard]] virtual std::optional<double> measure(Quantity /*quantity*/,
                                                      const Point& /*point*/) const {
    return std::nullopt;
  }
  /// Whether a run must watch its doubts().
  [[nodiscard]] virtual bool can_doubt() const { return false; }
  /// One bit for each way in which it is now outside the range of its model.
  [[nodiscard]] virtual unsigned doubts(const Point& /*point*/) const { return 0; }
  [[nodiscard]] virtual Doubt explain(unsigned /*bit*/, const Point& /*point*/) const { return {}; }
  /// Null if it adds nothing to the results.
  [[nodiscard]] virtual const Readings* readings() const { return nullptr; }
  /// Whether its balance with no heads is a curve of head against flow, for a report to draw.
  [[nodiscard]] virtual bool has_head_curve() const { return false; }
};

}  // namespace pipewave
