// Liquids and gases by name. docs/reference/fluids.md credits the figures.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "models/fluid/fluid.h"

namespace pipewave {

/// Water comes first.
[[nodiscard]] std::span<const std::string_view> substance_names();

/// In kelvin: the temperatures that the data covers, and those to which it may be stretched.
struct Temperatures {
  double least, first, last, most;
};
[[nodiscard]] Temperatures temperatures_of(std::size_t substance);

/// By its place in substance_names(). The density of a gas is that at `pressure`.
[[nodiscard]] Fluid substance(std::size_t index, double temperature,
                              double pressure = kStandardPressure);

}  // namespace pipewave
