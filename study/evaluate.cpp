#include "study/evaluate.h"

#include <algorithm>
#include <utility>

namespace pipewave::study {
namespace {

Evaluation solve_on(const Effort& effort, const io::Document& document, const io::SolvePlan& plan,
                    Recorder* rows, const solver::RunControl& control) {
  const auto attempt = [&](double value, const solver::RunControl& own) {
    return try_for(plan.goal, plan.parameter.put(document, value), own, effort.grid);
  };
  Answer answer = search(plan, attempt, control);
  const io::Document solved = plan.parameter.put(document, answer.value);
  return {run_trial(solved, io::read_case(solved), rows, control, {}, effort), std::move(answer)};
}

}  // namespace

Evaluation evaluate(const io::Document& document, const Request& request) {
  const auto open_rows = [&] { return request.open_rows ? &request.open_rows() : nullptr; };
  const std::optional<io::SolvePlan> plan = io::read_solve(document);
  if (!plan) {
    io::ReadCase read = io::read_case(document);
    return {run_trial(document, std::move(read), open_rows(), request.control, request.warn,
                      request.effort)};
  }
  Recorder* rows = open_rows();
  Effort effort = request.effort;
  if (!effort.grid) effort.grid = grid_for(samples_of(document, *plan));
  Evaluation solved = solve_on(effort, document, *plan, rows, request.control);
  // If the answer's run was refined, it no longer meets the goal exactly.
  if (const RunResult& run = solved.result;
      effort.grid && run.grid && run.errors && run.grid->time_step < effort.grid->step) {
    const bool chaotic = run.errors->outlook == ErrorEstimate::Outlook::chaotic;
    effort.grid = {run.grid->time_step, true};
    effort.errors = Effort::Errors::without_refining;
    solved = solve_on(effort, document, *plan, rows, request.control);
    if (chaotic && solved.result.errors && solved.result.separated)
      solved.result.errors->outlook = ErrorEstimate::Outlook::chaotic;
  }
  std::vector<std::string>& warnings = solved.result.warnings;
  const Answer& answer = solved.answer.value();
  warnings.insert(warnings.end(), answer.warnings.begin(), answer.warnings.end());
  if (request.warn) std::ranges::for_each(warnings, std::cref(request.warn));
  return solved;
}

}  // namespace pipewave::study
