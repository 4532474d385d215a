// Cases that the benchmarks share, as YAML text.
#pragma once

#include <string>
#include <string_view>

#include "models/network/model.h"
#include "models/results/run_result.h"

namespace pipewave::bench {

/// One pipe whose valve shuts, at a step of 1 ms. `options` adds keys to the analysis.
[[nodiscard]] std::string valve_closure(long reaches, long steps, std::string_view options = {});
/// The nodes and links of a square mesh of mains, fed at one corner. Its nodes are
/// `n<row>_<column>`.
[[nodiscard]] std::string mesh(long side);

[[nodiscard]] Model model_of(std::string yaml);
/// Solves a model and drops its rows. Throws std::runtime_error unless the run completes.
RunResult solve(const Model& model);

}  // namespace pipewave::bench
