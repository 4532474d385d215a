#pragma once

#include <pipewave/sweep.h>

#include <string>

#include "io/case/study.h"
#include "io/output/sweep_file.h"

namespace pipewave::api {

/// Counts the runs, and puts the worst of them and their spread into words. `overrides` are those
/// of the whole sweep, one a line.
[[nodiscard]] SweepSummary summarise_sweep(const std::string& title, const std::string& overrides,
                                           const io::SweepPlan& plan,
                                           const io::SweepResults& results, bool has_limits,
                                           std::size_t resumed, const io::Saved& saved);

}  // namespace pipewave::api
