#pragma once

#include <string>
#include <string_view>

#include "models/results/run_result.h"

namespace pipewave::io {

/// A labelled line of a summary.
[[nodiscard]] std::string line(std::string_view label, std::string_view content);

/// What happened in a run, and what its devices went through, in few enough lines for a screen.
/// A `slow` run also tells when each tank empties or fills.
[[nodiscard]] std::string event_lines(const Network& network, const RunResult& result, bool slow);

}  // namespace pipewave::io
