#pragma once

#include <optional>
#include <string>

#include "io/units/unit_system.h"

namespace pipewave::io {

/// How a summary writes pressures: in bar, unless all are as small as a duct's.
struct PressureUnit {
  std::string name = "bar";
  double size = 1e5;

  [[nodiscard]] static PressureUnit for_gas(double largest);
  /// For many runs, whose fluid is not known.
  [[nodiscard]] static PressureUnit for_runs(double largest) {
    constexpr double kDuctPressure = 1e4;  // Pa; below it, hundredths of a bar say too little
    return largest < kDuctPressure ? for_gas(largest) : PressureUnit();
  }
  [[nodiscard]] PressureUnit in(const UnitSystem& units) const {
    const ShownUnit own = units.shown(name);
    return {own.name, own.size};
  }
  [[nodiscard]] std::string figure(double pressure) const;
  [[nodiscard]] std::string text(double pressure) const;
  /// Such as `15.6 ± 0.1 bar`, if the error is known.
  [[nodiscard]] std::string text(double pressure, std::optional<double> error) const;
  /// To the digits that the error supports.
  [[nodiscard]] std::string supported(double pressure, double error) const;
};

}  // namespace pipewave::io
