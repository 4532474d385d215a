#include "io/summary/pressure_unit.h"

#include <fmt/format.h>

#include <cmath>

#include "io/summary/uncertain.h"

namespace pipewave::io {

PressureUnit PressureUnit::for_gas(double largest) {
  if (largest >= 1e5) return {};
  return largest >= 1e4 ? PressureUnit{"kPa", 1e3} : PressureUnit{"Pa", 1};
}

std::string PressureUnit::figure(double pressure) const {
  const double value = pressure / size;
  return fmt::format("{:.2f}", std::abs(value) < 0.005 ? 0 : value);
}

std::string PressureUnit::text(double pressure) const {
  return fmt::format("{} {}", figure(pressure), name);
}

std::string PressureUnit::text(double pressure, std::optional<double> error) const {
  if (!error) return text(pressure);
  const Uncertain figures(pressure / size, *error / size, 2);
  return fmt::format("{} ± {} {}", figures.value, figures.error, name);
}

std::string PressureUnit::supported(double pressure, double error) const {
  return fmt::format("{} {}", Uncertain(pressure / size, error / size, 2).value, name);
}

}  // namespace pipewave::io
