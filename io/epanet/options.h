// The sections [OPTIONS] and [TIMES].
#pragma once

#include <string_view>

#include "io/epanet/epanet.h"
#include "io/epanet/file.h"

namespace pipewave::io::epanet {

/// What the other sections need to know of [OPTIONS].
struct Options {
  FileUnit flow;
  FileUnit length;
  FileUnit diameter;
  FileUnit volume;
  FileUnit power;
  FileUnit pressure;
  FileUnit column;  // a pressure in the unit of length
  FileUnit emitter_pressure;
  FileUnit friction;
  std::string_view friction_key = "hazen_williams";
  std::string_view default_pattern = "1";
  double emitter_exponent = 0.5;
  double length_per_pressure = 1;  // in the units above
  bool emitter_backflow = true;
};

/// Adds `fluid`, `demand_multiplier` and `pressure_driven` to the top level.
[[nodiscard]] Options read_options(File& file, Children& top, EpanetVersion version);

/// Adds `times` to the top level, and tells whether there is a duration.
[[nodiscard]] bool read_times(File& file, Children& top);

}  // namespace pipewave::io::epanet
