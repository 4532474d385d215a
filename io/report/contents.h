// The parts of a results file, cut down to what a page can hold. `share` is the file's share of
// the page, 1 if it is alone.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/view/results_view.h"

namespace pipewave::io {

/// Adds `time` and `series`.
void add_histories(const ResultsView& file, double share, nlohmann::json& run);
/// Adds `tables`.
void add_tables(const ResultsView& file, double share, nlohmann::json& run);
[[nodiscard]] nlohmann::json whole_table(const ResultsView& file, const std::string& name);
/// Adds `sweep`.
void add_sweep(const ResultsView& file, double share, nlohmann::json& run);

}  // namespace pipewave::io
