#pragma once

#include <string>

#include "io/case/studies/study.h"
#include "io/output/sweep_file.h"
#include "io/units/unit_system.h"

namespace pipewave::io {

/// What a sweep's summary tells besides its results.
struct SweepOccasion {
  std::string title;
  std::string overrides;  // of the whole sweep, one a line
  bool has_limits = false;
  std::size_t resumed = 0;
  Saved saved;
  std::vector<std::string> grid;  // the overrides that give a single run the sweep's grid
  WorstErrors errors;
  UnitSystem units;
};

/// Puts the worst runs and their spread into words.
[[nodiscard]] std::string summarise_sweep(const SweepPlan& plan, const SweepInputs& inputs,
                                          const SweepResults& results,
                                          const SweepOccasion& occasion);

}  // namespace pipewave::io
