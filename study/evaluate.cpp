#include "study/evaluate.h"

#include <algorithm>
#include <utility>

namespace pipewave::study {

Evaluation evaluate(const io::Document& document, const Request& request) {
  const auto open_rows = [&] { return request.open_rows ? &request.open_rows() : nullptr; };
  const std::optional<io::SolvePlan> plan = io::read_solve(document);
  if (!plan) {
    io::ReadCase read = io::read_case(document);
    return {run_trial(document, std::move(read), open_rows(), request.control, request.warn)};
  }
  Recorder* rows = open_rows();
  Answer answer = search(document, *plan, request.control);
  if (request.warn) std::ranges::for_each(answer.warnings, std::cref(request.warn));
  const io::Document solved = plan->parameter.put(document, answer.value);
  Trial trial = run_trial(solved, io::read_case(solved), rows, request.control, request.warn);
  trial.result.warnings.insert(trial.result.warnings.end(), answer.warnings.begin(),
                               answer.warnings.end());
  return {std::move(trial), std::move(answer)};
}

}  // namespace pipewave::study
