#pragma once

#include <pipewave/summary.h>

#include <optional>

#include "models/model.h"
#include "models/results.h"

namespace pipewave::api {

struct PressureBound {
  std::optional<PressureExtreme> at_node;
  std::optional<PressureExtreme> in_pipe;  // only where it goes beyond the nodes'

  [[nodiscard]] const std::optional<PressureExtreme>& overall() const {
    return in_pipe ? in_pipe : at_node;
  }
};

struct PressureRange {
  PressureBound highest;
  PressureBound lowest;
};

/// Searches the `extremes` and `envelope` tables.
///
/// The low pressure at a reservoir or an outlet is given, not found, and would hide the point that
/// an engineer looks for. Unless negative it is passed over, as is a pipe's steady fall toward it.
[[nodiscard]] PressureRange pressure_range(const Model& model, const Outcome& outcome);
/// The table `peaks`: what the summary gives as the highest and the lowest pressure.
[[nodiscard]] Table peaks_table(const PressureRange& range);

}  // namespace pipewave::api
