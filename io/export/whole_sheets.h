// Tables with what they need in order to be read alone.
#pragma once

#include <string>

#include "io/view/results_view.h"

namespace pipewave::io {

/// A table with ids for the rows of other tables. An envelope gains its pressures and its chainage.
[[nodiscard]] Table sheet_of(const ResultsView& file, const std::string& name);
/// A sweep's results by run, and then its parameters. It has no columns for other results.
[[nodiscard]] Table runs_sheet(const ResultsView& file);

}  // namespace pipewave::io
