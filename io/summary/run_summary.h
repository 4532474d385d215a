#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/output/results_file.h"
#include "io/summary/first_row.h"
#include "io/units/unit_system.h"
#include "models/results/run_result.h"

namespace pipewave::io {

/// What a summary tells besides the result.
struct Occasion {
  std::string title;
  std::string solved;          // the answer of a `solve`, in words
  std::optional<Saved> saved;  // where the results went, unless they stay in memory
  bool check_only = false;
  UnitSystem units{};
  std::vector<std::string> fitted;  // what `calibrate` found, a line for each value
};

/// Puts a run into words, for the screen.
[[nodiscard]] std::string summarise(const Network& network, const RunResult& result,
                                    const FirstRow& rows, const Occasion& occasion);

}  // namespace pipewave::io
