// The one rule for which pressures count, in the summary, the limits and `solve`.
//
// The low pressure at a reservoir, an outlet or a tank is given, not found, and would hide the
// point that an engineer looks for. Unless negative it is passed over, as is a steady fall toward
// it.
#pragma once

#include <optional>

#include "models/results/run_result.h"

namespace pipewave::solver {

/// Whether this lowest pressure at a node counts.
[[nodiscard]] bool counts_as_low(const Network& network, std::size_t node, double pressure);

/// Of a node's highest pressure if `sign` is positive, and else of its lowest. 0 with no estimate.
[[nodiscard]] double pressure_error(const Network& network, const RunResult& result,
                                    std::size_t node, double sign);

struct PipePressures {
  Peak highest;
  Peak lowest;  // static, where the run has followed that
  Peak widest;  // the greatest range of one place
  bool lowest_counts = true;
};

[[nodiscard]] PipePressures pressures_along(const Network& network, const RunResult& result,
                                            std::size_t link);

}  // namespace pipewave::solver
