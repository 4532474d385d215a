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

Evaluation fit_and_run(FitProblem& problem, Recorder* rows, const Request& request) {
  Fit fit = calibrate(problem, request.control);
  const io::Document fitted = problem.document_at(fit.shares);
  io::ReadCase read = io::read_case(fitted);
  for (Measurement& measured : read.model.measured)
    measured.time_offset += problem.offset_at(fit.shares);
  Trial trial = run_trial(fitted, std::move(read), rows, request.control, request.warn,
                          {problem.grid(), request.effort.errors});
  if (trial.result.separated)
    fit.warnings.emplace_back(
        "the fitted run has cavities or air, which make its misfit ragged; its values may be off "
        "by many standard errors");
  trial.result.warnings.insert(trial.result.warnings.end(), fit.warnings.begin(),
                               fit.warnings.end());
  if (request.warn) std::ranges::for_each(fit.warnings, std::cref(request.warn));
  return {std::move(trial), std::nullopt, std::move(fit)};
}

}  // namespace

Evaluation evaluate(const io::Document& document, const Request& request) {
  const auto open_rows = [&] { return request.open_rows ? &request.open_rows() : nullptr; };
  if (const std::optional<io::CalibrationPlan> unknowns = io::read_calibration(document)) {
    FitProblem problem(document, *unknowns);
    return fit_and_run(problem, open_rows(), request);
  }
  const std::optional<io::SolvePlan> plan = io::read_solve(document);
  if (!plan) {
    io::ReadCase read = request.open_rows ? io::read_case(document) : io::read_for_trial(document);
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
