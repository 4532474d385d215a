#pragma once

#include <functional>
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

/// The result that a goal watches, with the parameter at one value. Throws as try_for() does.
using Attempt = std::function<double(double value, const solver::RunControl& control)>;

/// Finds the value that a `solve` asks for. Throws SolveError if there is none, InputError if the
/// case refuses a value, and Interrupted.
[[nodiscard]] Answer search(const io::SolvePlan& plan, const Attempt& attempt,
                            const solver::RunControl& control);

/// The case at each of the values that its `solve` names.
[[nodiscard]] std::vector<io::Document> samples_of(const io::Document& document,
                                                   const io::SolvePlan& plan);

}  // namespace pipewave::study
