#pragma once

#include <pipewave/sweep.h>

#include <string>

#include "io/case/study.h"
#include "io/output/sweep_file.h"

namespace pipewave::api {

/// Counts the runs, and puts the worst of them and their spread into words.
[[nodiscard]] SweepSummary summarise_sweep(const std::string& title, const io::SweepPlan& plan,
                                           const io::SweepResults& results, bool has_limits,
                                           std::size_t resumed, const io::Saved& saved);

}  // namespace pipewave::api
