// The groups of a study's file.
#pragma once

#include <string>
#include <vector>

#include "io/view/results_view.h"

namespace pipewave::io {

[[nodiscard]] inline bool is_study(const ResultsView& file) { return file.has("verdicts"); }

/// A run whose rows are kept.
struct KeptGroup {
  std::string design, scenario, path;
  std::int64_t rank = 0;
};

/// By design, and then by scenario.
[[nodiscard]] inline std::vector<KeptGroup> kept_runs(const ResultsView& study) {
  const Table verdicts = study.table("verdicts");
  std::vector<KeptGroup> kept;
  for (std::size_t row = 0; const std::string& path : verdicts.texts("group")) {
    if (!path.empty())
      kept.push_back({verdicts.texts("design_name")[row], verdicts.texts("scenario_name")[row],
                      path, verdicts.integers("rank")[row]});
    ++row;
  }
  return kept;
}

}  // namespace pipewave::io
