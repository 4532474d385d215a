// What one run of a study hands back, to this process or to another.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/output/study_file.h"
#include "study/solve.h"

namespace pipewave::study {

struct ScenarioRecord {
  /// For a checkpoint or another process of the same program.
  [[nodiscard]] std::string packed() &&;
  /// Throws FileError unless the bytes are from packed().
  [[nodiscard]] static ScenarioRecord unpacked(std::string_view bytes);

  std::uint64_t run = 0;
  io::RunVerdict verdict;
  std::optional<Answer> answer;  // of its design
  std::optional<io::HeldRun> held;
  // If it ended:
  std::array<std::vector<double>, io::kNodeResults.size()>
      by_node;                                           // of the study; NaN if it lacks one
  std::vector<double> highest_heads, lowest_heads;       // at the points of its design; likewise
  std::array<std::optional<io::Placed<Peak>>, 2> peaks;  // highest, then lowest
  std::vector<io::Placed<Finding>> margins, violations, near_misses;
};

}  // namespace pipewave::study
