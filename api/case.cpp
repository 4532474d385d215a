#include <fmt/format.h>
#include <pipewave/case.h>
#include <pipewave/version.h>

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "api/case_source.h"
#include "api/public_errors.h"
#include "api/results_view.h"
#include "io/case/shown_units.h"
#include "io/case/studies/scenarios.h"
#include "io/input/path.h"
#include "io/load.h"
#include "io/summary/run_summary.h"
#include "io/view/memory_results.h"
#include "models/results/run_tables.h"
#include "study/evaluate.h"
#include "study/study.h"

namespace pipewave {
namespace {

std::optional<PressureExtreme> public_peak(const Network& network, const PressureBound& bound) {
  const std::optional<Peak>& peak = bound.overall();
  if (!peak) return std::nullopt;
  return PressureExtreme{peak->pressure, peak->pressure_head, network.id_of(peak->place),
                         peak->distance, peak->time};
}

Summary::Status public_status(Status status) {
  if (status == Status::complete) return Summary::Status::complete;
  return status == Status::failed ? Summary::Status::failed : Summary::Status::interrupted;
}

std::vector<std::string> restated(std::vector<std::string> lines, const io::UnitSystem& units) {
  for (std::string& line : lines) line = units.restate(line);
  return lines;
}

Summary public_summary(const study::Trial& trial, const io::FirstRow& rows,
                       const io::Occasion& occasion) {
  const auto& [title, network, result] = trial;
  Summary summary{.status = public_status(result.status),
                  .failure = io::printable_lines(occasion.units.restate(result.failure)),
                  .file = occasion.saved ? occasion.saved->path : std::filesystem::path(),
                  .warnings = restated(result.warnings, occasion.units),
                  .notes = restated(result.notes, occasion.units),
                  .highest = public_peak(network, result.verdict.highest),
                  .lowest = public_peak(network, result.verdict.lowest),
                  .text = io::printable_lines(io::summarise(network, result, rows, occasion))};
  for (const Finding& finding : result.verdict.violations) {
    summary.violations.push_back({network.id_of(finding.place),
                                  finding.place.kind == Element::Kind::link,
                                  std::string(finding.key()), finding.allowed, finding.reached});
  }
  return summary;
}

study::Warn safe_to_print(const WarningHandler& warn, const io::UnitSystem& units) {
  if (!warn) return {};
  return [&warn, units](const std::string& warning) {
    warn(io::printable_lines(units.restate(warning)));
  };
}

}  // namespace

void Case::Source::sign(Outcome& outcome, const std::string& title, const Analysis& analysis,
                        std::chrono::steady_clock::time_point began) const {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
  outcome.attributes.insert(outcome.attributes.begin(),
                            {{"pipewave_version", std::string(version())},
                             {"title", title},
                             {"analysis", std::string(name_of(analysis.type))},
                             {"case", document.text()},
                             {"overrides", overrides},
                             {"solve_seconds", elapsed.count()}});
  outcome.attributes.insert(outcome.attributes.end(), choices.begin(), choices.end());
  if (const io::UnitSystem units = io::shown_units(document); !units.is_plain())
    outcome.attributes.push_back({"shown_units", units.stored()});
}

void Case::Source::choose(const std::string& kind, const std::string& name) {
  if (std::ranges::count(choices, kind, &Attribute::name) > 0)
    throw InputError(fmt::format("a {} has been chosen already", kind));
  choices.push_back({kind, name});
}

bool Case::Source::overrides_path(std::string_view path) const {
  return ("\n" + overrides).find(fmt::format("\n{}=", path)) != std::string::npos;
}

std::vector<std::string> Case::Source::replaced_overrides(bool by_any) const {
  const io::StudyPlan plan = io::read_study(document);
  std::vector<std::string> notes;
  for (const auto& [kind, variants] :
       {std::pair("design", &plan.designs), {"scenario", &plan.scenarios}}) {
    const auto chosen = std::ranges::find(choices, kind, &Attribute::name);
    for (const io::Variant& variant : *variants) {
      if (!by_any &&
          (chosen == choices.end() || std::get<std::string>(chosen->value) != variant.name))
        continue;
      for (const std::string_view path : variant.paths()) {
        if (overrides_path(path))
          notes.push_back(fmt::format("{} {} replaces the override of {}", kind,
                                      io::in_quotes(variant.name), path));
      }
    }
  }
  return notes;
}

std::vector<std::string> Case::Source::study_notes() const {
  std::vector<std::string> notes;
  notes.reserve(choices.size());
  for (const auto& [kind, name] : choices)
    notes.push_back(
        fmt::format("this is with {} {}", kind, io::in_quotes(std::get<std::string>(name))));
  const std::vector<std::string> replaced = replaced_overrides(false);
  notes.insert(notes.end(), replaced.begin(), replaced.end());
  if (choices.empty() && io::read_study(document).declared)
    notes.emplace_back(
        "this is the case as written; its designs and scenarios are for \"pipewave study\"");
  return notes;
}

Summary Case::Source::run(const RunOptions& options, const std::function<Recorder&()>& open,
                          const Keep& keep) const {
  if (options.threads < 0) throw InputError("the number of threads cannot be negative");
  const bool has_sweep = io::read_sweep(document).has_value();
  const std::vector<std::string> of_study = study_notes();
  const io::UnitSystem units = io::shown_units(document);
  io::FirstRow rows;
  std::chrono::steady_clock::time_point began;
  const auto open_rows = [&]() -> Recorder& {
    rows = io::FirstRow(&open());
    began = std::chrono::steady_clock::now();
    return rows;
  };
  study::Evaluation run;
  try {
    run = study::evaluate(document, {{.threads = options.threads, .progress = options.progress},
                                     open_rows,
                                     safe_to_print(options.warn, units)});
  } catch (const study::Interrupted&) {
    return {.status = Summary::Status::interrupted};
  }

  const std::optional<study::Answer>& answer = run.answer;
  std::vector<std::string>& notes = run.result.notes;
  if (answer && overrides_path(answer->path)) {
    notes.push_back(fmt::format(
        "solve has replaced the override of {}; add --set solve=null to keep it", answer->path));
  }
  notes.insert(notes.end(), of_study.begin(), of_study.end());
  if (has_sweep)
    notes.emplace_back("this is the case as written; its sweep is for \"pipewave sweep\"");
  Outcome outcome = tabulate(run.network, run.result);
  sign(outcome, run.title, run.network.analysis, began);
  if (answer)
    outcome.tables.insert(outcome.tables.end(), answer->tables.begin(), answer->tables.end());
  if (run.fit) outcome.tables.push_back(run.fit->table);
  Summary summary =
      public_summary(run, rows,
                     {run.title, answer ? answer->text : "", keep(std::move(outcome)), false, units,
                      run.fit ? run.fit->lines : std::vector<std::string>()});
  if (answer) summary.solved = answer->value;
  return summary;
}

Case::Case(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

Case Case::load(const std::filesystem::path& file) {
  return api::with_public_errors(
      [&] { return Case(std::make_shared<Source>(Source{file, io::read_document(file)})); });
}

Case Case::with(const std::string& path, const std::string& value) const {
  return api::with_public_errors([&] {
    const std::string earlier = source_->overrides.empty() ? "" : source_->overrides + "\n";
    return Case(std::make_shared<Source>(Source{source_->file, source_->document.with(path, value),
                                                earlier + path + "=" + value, source_->choices}));
  });
}

Case Case::with(const std::string& assignment) const {
  const std::size_t equals = io::end_of_path(source_->document.root(), assignment);
  if (equals == std::string::npos || equals == 0) {
    throw Error(Error::Kind::input,
                fmt::format("--set {}: write PATH=VALUE, such as links.main.diameter=300mm",
                            io::in_quotes(assignment)));
  }
  return with(assignment.substr(0, equals), assignment.substr(equals + 1));
}

Case Case::with_design(const std::string& name) const {
  return api::with_public_errors([&] {
    Source chosen = *source_;
    chosen.document = io::with_design(chosen.document, name);
    chosen.choose("design", name);
    return Case(std::make_shared<Source>(std::move(chosen)));
  });
}

Case Case::with_scenario(const std::string& name) const {
  return api::with_public_errors([&] {
    Source chosen = *source_;
    chosen.document = io::with_scenario(chosen.document, name);
    chosen.choose("scenario", name);
    return Case(std::make_shared<Source>(std::move(chosen)));
  });
}

Summary Case::check(const WarningHandler& warn) const {
  return api::with_public_errors([&] {
    std::vector<std::string> of_study = source_->study_notes();
    io::Document written = source_->document;
    if (source_->choices.empty() && io::read_study(written).declared) {
      const study::Study study(written, "");
      const study::ScenarioList& scenarios = study.scenarios();
      // The case itself may be complete only under a design.
      written = scenarios.document_of(0, 0);
      of_study = {fmt::format("this is the first of the study's {}, with design {} and scenario {}",
                              io::counted(study.size(), "run"),
                              io::in_quotes(study.designs().front()),
                              io::in_quotes(scenarios.names().front()))};
      if (scenarios.idle() > 0)
        of_study.push_back(
            fmt::format("the screens skip {}", io::counted(scenarios.idle(), "idle element")));
    }
    const std::optional<io::SolvePlan> solve = io::read_solve(written);
    const std::optional<io::SweepPlan> sweep = io::read_sweep(written);
    const io::Document document = io::completed(written);
    const io::UnitSystem units = io::shown_units(document);
    io::FirstRow rows;
    study::Trial trial = study::run_trial(document, io::read_case(document), &rows,
                                          {.check_only = true}, safe_to_print(warn, units));
    std::vector<std::string>& notes = trial.result.notes;
    if (solve)
      notes.push_back(fmt::format("this is with {} = {}, the first value of solve",
                                  solve->parameter.path,
                                  solve->parameter.brief(solve->values.front())));
    notes.insert(notes.end(), of_study.begin(), of_study.end());
    if (io::read_calibration(written))
      notes.emplace_back("this is the case as written, before calibrate");
    if (sweep) notes.push_back(fmt::format("the sweep has {} runs", sweep->runs));
    return public_summary(trial, rows, {.title = trial.title, .check_only = true, .units = units});
  });
}

Summary Case::run(const RunOptions& options) const {
  return api::with_public_errors([&] {
    std::optional<io::ResultsFile> file;
    const auto open = [&]() -> Recorder& {
      return file.emplace(source_->output(options.output), source_->document.files());
    };
    return source_->run(options, open,
                        [&](const Outcome& outcome) { return file->finish(outcome); });
  });
}

KeptRun Case::run_in_memory(const RunOptions& options) const {
  return api::with_public_errors([&] {
    if (!options.output.empty())
      throw InputError("a run in memory writes no file, so it takes no output");
    const auto kept = std::make_shared<io::MemoryResults>();
    Summary summary = source_->run(
        options, [&]() -> Recorder& { return *kept; },
        [&](Outcome outcome) {
          kept->finish(std::move(outcome));
          return std::nullopt;
        });
    return KeptRun{std::move(summary), Results(std::make_shared<Results::File>(kept))};
  });
}

}  // namespace pipewave
