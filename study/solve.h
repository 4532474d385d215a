#pragma once

#include <string>
#include <vector>

#include "study/trial.h"

namespace pipewave::study {

struct Answer {
  std::string path;
  double value = 0;
  std::string text;  // such as `events.0.over = 10.4 s, at which head_max of "gate" is 140 m`
  std::vector<std::string> warnings;
  std::vector<Table> tables;  // `solved` and `trials`
};

/// Finds the value that a `solve` asks for. Throws SolveError if there is none, InputError if the
/// case refuses a value, and Interrupted.
[[nodiscard]] Answer search(const io::Document& document, const io::SolvePlan& plan,
                            const solver::RunControl& control,
                            const std::optional<SharedGrid>& grid);

/// The case at each of the values that its `solve` names.
[[nodiscard]] std::vector<io::Document> samples_of(const io::Document& document,
                                                   const io::SolvePlan& plan);

}  // namespace pipewave::study
