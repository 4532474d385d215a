// The results of a study, but for the rows of its runs.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/output/sweep_file.h"
#include "models/results/verdict.h"

namespace pipewave::io {

/// The runs of a study need not have the same elements, so a place goes by its id.
template <class Found>
struct Placed {
  std::string id;
  Found found;
  std::int64_t scenario = 0;
};

/// How one design fared in one scenario. Figures are NaN unless the run ended.
struct RunVerdict {
  std::int64_t exit_status = kNotRun;
  bool in_doubt = false;  // whether the verdict lies within its error, or the run ended early
  bool stored = false;    // with its rows
  double highest = std::nan("");
  double lowest = std::nan("");
  double swing = std::nan("");  // the greatest range of a node's head
  double seconds = std::nan("");
  std::int64_t newly_past = 0;  // places past a limit that they kept before the event
  std::int64_t rank = 0;        // by harm within its design, from 1; 0 unless it ended
  std::int64_t warning_count = 0;
  std::optional<Placed<Finding>> tightest;
  std::string message;  // its failure, or else its first warning

  [[nodiscard]] bool has_ended() const { return exit_status == kDone || exit_status == kExceeded; }
  /// `kept`, `exceeded`, `done` if there are no limits, `failed` or `not run`.
  [[nodiscard]] std::string word() const;
};

/// One design over all its scenarios.
struct DesignVerdict {
  std::optional<Placed<Peak>> highest, lowest;
  std::size_t places_past = 0;
  std::string solved;  // the answer in words
};

struct StudyResults {
  [[nodiscard]] const RunVerdict& at(std::size_t design, std::size_t scenario) const {
    return runs[design * scenarios.size() + scenario];
  }
  [[nodiscard]] SweepResults::Counts counts() const;
  /// Where the run's rows are in the file, if they are kept.
  [[nodiscard]] std::string group_of(std::size_t run) const;
  /// A row for each run.
  [[nodiscard]] Table verdicts() const;

  std::vector<std::string> designs, scenarios, nodes;
  std::size_t named = 0;         // of the scenarios; screened ones follow
  std::vector<RunVerdict> runs;  // by design, then by scenario
  std::array<std::vector<double>, kNodeResults.size()> by_node;  // by run, then by node
  std::vector<DesignVerdict> by_design;
};

}  // namespace pipewave::io
