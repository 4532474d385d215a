#include <fmt/core.h>
#include <pipewave/case.h>
#include <pipewave/version.h>

#include <chrono>
#include <utility>
#include <vector>

#include "api/case_source.h"
#include "api/first_row.h"
#include "api/pressure_range.h"
#include "api/public_errors.h"
#include "api/search.h"
#include "api/summarise.h"
#include "io/case/read_case.h"
#include "io/input/document.h"
#include "io/output/results_file.h"
#include "models/errors.h"
#include "solver/simulate.h"

namespace pipewave {

namespace {

void announce(std::span<const std::string> warnings, const WarningHandler& warn) {
  if (!warn) return;
  for (const std::string& warning : warnings) warn(warning);
}

/// Simulates, and announces the reader's warnings first, because the solver may throw.
Outcome simulate_aloud(const io::Document& document, const io::ReadCase& read, Recorder& recorder,
                       const solver::RunControl& control, const WarningHandler& warn) {
  announce(read.warnings, warn);
  Outcome outcome = api::simulate(document, read, recorder, control);
  announce(std::span(outcome.warnings).subspan(read.warnings.size()), warn);
  return outcome;
}

void add_answer(Outcome& outcome, const io::Parameter& parameter, const api::Answer& answer) {
  outcome.tables.push_back(
      {"solved",
       {{"id", "", "path in the case", std::vector{parameter.path}},
        {"value", parameter.units(), "the value found", std::vector{answer.value}},
        {"text", "", "the answer in words", std::vector{answer.text}},
        {"goal", "", "the result that was watched", std::vector{answer.goal}}}});
  outcome.tables.push_back(answer.trials);
  outcome.warnings.insert(outcome.warnings.end(), answer.warnings.begin(), answer.warnings.end());
}

}  // namespace

std::vector<Attribute> Case::Source::attributes(const Model& model, double seconds) const {
  return {{"pipewave_version", std::string(version())},
          {"title", model.title},
          {"analysis", std::string(name_of(model.analysis.type))},
          {"case", document.text()},
          {"overrides", overrides},
          {"solve_seconds", seconds}};
}

Case::Case(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

Case Case::load(const std::filesystem::path& file) {
  return api::with_public_errors(
      [&] { return Case(std::make_shared<Source>(Source{file, io::read_document(file)})); });
}

Case Case::with(const std::string& path, const std::string& value) const {
  return api::with_public_errors([&] {
    const std::string earlier = source_->overrides.empty() ? "" : source_->overrides + "\n";
    return Case(std::make_shared<Source>(
        Source{source_->file, source_->document.with(path, value), earlier + path + "=" + value}));
  });
}

Summary Case::check(const WarningHandler& warn) const {
  return api::with_public_errors([&] {
    const std::optional<io::SolvePlan> solve = io::read_solve(source_->document);
    const std::optional<io::SweepPlan> sweep = io::read_sweep(source_->document);
    const io::Document document = io::completed(source_->document);
    const io::ReadCase read = io::read_case(document);
    api::FirstRow rows;
    Outcome outcome = simulate_aloud(document, read, rows, {.check_only = true}, warn);
    if (solve)
      outcome.notes.push_back(fmt::format("this is with {} = {}, the first value of solve",
                                          solve->parameter.path,
                                          solve->parameter.brief(solve->values.front())));
    if (sweep) outcome.notes.push_back(fmt::format("the sweep has {} runs", sweep->runs));
    return api::summarise(read.model, outcome, rows, std::nullopt);
  });
}

Summary Case::run(const RunOptions& options) const {
  return api::with_public_errors([&] {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    const std::optional<io::SolvePlan> solve = io::read_solve(source_->document);
    const bool has_sweep = io::read_sweep(source_->document).has_value();
    io::Document document = source_->document;
    io::ReadCase read;
    if (!solve) read = io::read_case(document);
    io::ResultsFile file(source_->output(options.output), document.files());
    solver::RunControl control{.threads = options.threads, .progress = options.progress};

    const auto start = std::chrono::steady_clock::now();
    api::Answer answer;
    if (solve) {
      try {
        answer = api::search(document, *solve, control);
      } catch (const api::Interrupted&) {
        return Summary{.status = Summary::Status::interrupted};
      }
      announce(answer.warnings, options.warn);
      document = solve->parameter.put(document, answer.value);
      read = io::read_case(document);
    }
    control.drawing = true;
    api::FirstRow rows(&file);
    Outcome outcome = simulate_aloud(document, read, rows, control, options.warn);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    if (solve) add_answer(outcome, solve->parameter, answer);
    if (solve &&
        ("\n" + source_->overrides).find("\n" + solve->parameter.path + "=") != std::string::npos) {
      outcome.notes.push_back(
          fmt::format("solve has replaced the override of {}; add --set solve=null to keep it",
                      solve->parameter.path));
    }
    outcome.tables.push_back(api::peaks_table(api::pressure_range(read.model, outcome)));
    if (has_sweep)
      outcome.notes.emplace_back(
          "this is the case as written; its sweep is for \"pipewave sweep\"");
    const std::vector<Attribute> origin = source_->attributes(read.model, elapsed.count());
    outcome.attributes.insert(outcome.attributes.begin(), origin.begin(), origin.end());
    return api::summarise(read.model, outcome, rows, file.finish(outcome));
  });
}

}  // namespace pipewave
