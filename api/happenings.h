#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/results.h"

namespace pipewave::api {

/// A labelled line of a summary.
struct Entry {
  std::string label;
  std::string text;
};

[[nodiscard]] std::string line(std::string_view label, std::string_view content);

/// What happened in a run, and what its devices went through, in few enough lines for a screen.
/// A `slow` run also tells when each tank empties or fills.
[[nodiscard]] std::vector<Entry> happenings(const Outcome& outcome, bool slow);

}  // namespace pipewave::api
