#include "study/study.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "io/input/value.h"
#include "io/output/checkpoint.h"
#include "io/text/text.h"
#include "models/results/run_tables.h"
#include "solver/system/memory.h"

namespace pipewave::study {
namespace {

/// Of a design's scenarios, for its grid and its points.
constexpr std::size_t kMostSamples = 8;
/// A screened run of a network with more nodes records only those that matter.
constexpr std::size_t kMostRecorded = 50;

std::vector<io::Document> documents_of(const io::StudyPlan& plan, const io::Document& document) {
  std::vector<io::Document> documents;
  documents.reserve(plan.designs.size());
  for (const io::Variant& design : plan.designs) documents.push_back(design.applied_to(document));
  return documents;
}

solver::RunControl on_one_thread(const KeepGoing& keep_going) {
  return {.threads = 1, .progress = [&](double) { return !keep_going || keep_going(); }};
}

/// Whether the worst scenario is that with the highest result.
bool worst_is_highest(const io::Goal& goal) {
  if (goal.relation != io::Goal::Relation::equal) return goal.relation == io::Goal::Relation::below;
  return goal.over == io::Goal::Over::highest;
}

void record_only(Model& model, const std::pair<Element::Kind, std::string>& subject,
                 const std::vector<std::string>& watched) {
  if (model.nodes.size() <= kMostRecorded || model.output.nodes || model.output.links) return;
  std::vector<bool> chosen(model.nodes.size());
  std::vector<std::size_t>& links = model.output.links.emplace();
  for (std::size_t index = 0; index < model.links.size(); ++index) {
    const Link& link = model.links[index];
    if (subject != std::pair(Element::Kind::link, link.id)) continue;
    links.push_back(index);
    chosen[link.from] = chosen[link.to] = true;
  }
  std::vector<std::size_t>& nodes = model.output.nodes.emplace();
  for (std::size_t index = 0; index < model.nodes.size(); ++index) {
    const std::string& id = model.nodes[index].id;
    if (chosen[index] || subject == std::pair(Element::Kind::node, id) ||
        std::ranges::count(watched, id) > 0)
      nodes.push_back(index);
  }
}

}  // namespace

Study::Study(io::Document document, std::string_view origin)
    : document_(std::move(document)),
      plan_(io::read_study(document_)),
      documents_(documents_of(plan_, document_)),
      scenarios_(plan_, documents_),
      sample_(io::read_case(io::completed(scenarios_.document_of(0, 0))).model),
      solutions_(documents_.size()) {
  for (const std::string& id : scenarios_.nodes()) node_places_.emplace(id, node_places_.size());
  for (std::size_t design = 0; design < documents_.size(); ++design)
    designs_.push_back(prepare(design));
  if (bytes() > solver::usable_memory() / 2) {
    io::refuse(document_.root().place(),
               fmt::format("the extremes of {} runs at {} nodes need {:.3g} GB, over half of the "
                           "memory; screen fewer elements at a time",
                           size(), node_places_.size(), bytes() / 1e9));
  }
  document_.read_all_tables();
  fingerprint_ = io::fingerprint(fmt::format("study\n{}", origin), document_.files());
}

std::vector<std::string> Study::designs() const {
  std::vector<std::string> names;
  names.reserve(plan_.designs.size());
  for (const io::Variant& design : plan_.designs) names.push_back(design.name);
  return names;
}

double Study::bytes() const {
  return static_cast<double>(sizeof(double) * io::kNodeResults.size() * size()) *
         static_cast<double>(node_places_.size());
}

Study::Design Study::prepare(std::size_t design) const {
  Design prepared{io::read_solve(scenarios_.document_of(design, 0))};
  const std::size_t count = scenarios_.names().size();
  const std::size_t tried = std::min(count, kMostSamples);
  if (const std::optional<io::SolvePlan>& solve = prepared.solve) {
    if (count > 1 && solve->goal.over == io::Goal::Over::end &&
        solve->goal.relation == io::Goal::Relation::equal) {
      io::refuse(solve->parameter.place,
                 "no one value can meet this goal in several scenarios; solve for an extreme, or "
                 "for {limits: met}");
    }
    std::vector<io::Document> samples;
    for (std::size_t i = 0; i < tried; ++i)
      std::ranges::move(samples_of(scenarios_.document_of(design, i * count / tried), *solve),
                        std::back_inserter(samples));
    prepared.grid = grid_for(samples);
  }
  for (std::size_t i = 0; i < tried; ++i) {
    const io::Document document = io::completed(scenarios_.document_of(design, i * count / tried));
    try {
      prepared.points =
          DesignPoints(run_trial(document, io::read_case(document), nullptr,
                                 {.check_only = true, .threads = 1}, {}, {prepared.grid}));
      break;
    } catch (const std::runtime_error&) {
      continue;  // the run itself will say why
    }
  }
  return prepared;
}

double Study::worst_result(std::size_t design, double value, int threads,
                           const KeepGoing& keep_going) const {
  const io::SolvePlan& plan = designs_[design].solve.value();
  const std::vector<std::string>& names = scenarios_.names();
  std::vector<double> results(names.size());
  std::vector<std::string> failures(names.size());
  const auto attempt = [&](std::size_t scenario, const KeepGoing& going) {
    try {
      results[scenario] =
          try_for(plan.goal, plan.parameter.put(scenarios_.document_of(design, scenario), value),
                  on_one_thread(going), designs_[design].grid);
    } catch (const Interrupted&) {
      return;
    } catch (const std::runtime_error& error) {
      failures[scenario] = fmt::format("in scenario {}, {}", io::in_quotes(names[scenario]),
                                       io::first_line(error.what()));
    }
  };
  if (!for_each_on_threads(threads, names.size(), keep_going, attempt)) throw Interrupted();
  for (const std::string& failure : failures) {
    if (!failure.empty()) throw SolveError(failure);
  }
  return worst_is_highest(plan.goal) ? std::ranges::max(results) : std::ranges::min(results);
}

bool Study::solve(std::size_t design, int threads, const KeepGoing& keep_going) const {
  const std::optional<io::SolvePlan>& plan = designs_[design].solve;
  const std::scoped_lock lock(solving_);
  if (!plan || solutions_[design]) return true;
  const KeepGoing going = [&] { return !keep_going || keep_going(); };
  const auto attempt = [&](double value, const solver::RunControl& /*control*/) {
    return worst_result(design, value, threads, going);
  };
  try {
    solutions_[design] = {search(*plan, attempt, {})};
  } catch (const Interrupted&) {
    return false;
  } catch (const SolveError& error) {
    solutions_[design] = {std::nullopt, error.what()};
  }
  return true;
}

void Study::adopt(std::size_t design, const Answer& answer) const {
  const std::scoped_lock lock(solving_);
  if (!solutions_[design]) solutions_[design] = {answer};
}

ScenarioRecord Study::run_one(std::size_t design, std::size_t scenario, const KeepGoing& keep_going,
                              const std::vector<std::string>* watched) const {
  io::Document document = scenarios_.document_of(design, scenario);
  const Design& own = designs_[design];
  std::optional<Answer> answer;
  if (own.solve) {
    if (!solve(design, 1, keep_going)) throw Interrupted();
    const std::scoped_lock lock(solving_);
    const Solution& solution = solutions_[design].value();
    if (!solution.answer) throw SolveError(solution.failure);
    answer = solution.answer;
    document = own.solve->parameter.put(document, solution.answer->value);
  }
  io::ReadCase read = io::read_case(document);
  const std::size_t of_reader = read.warnings.size();
  const bool screened = scenario >= scenarios_.named();
  if (watched != nullptr) record_only(read.model, scenarios_.subject_of(scenario), *watched);
  std::optional<io::HeldRun> held;
  if (!screened || watched != nullptr) held.emplace();
  // A finer step would give other numbers than those by which the run was chosen or solved.
  Effort effort{own.grid, screened || own.solve ? Effort::Errors::without_refining
                                                : Effort::Errors::as_the_case_says};
  if (!held) effort.errors = Effort::Errors::none;

  const auto began = std::chrono::steady_clock::now();
  Trial trial = run_trial(document, std::move(read), held ? &*held : nullptr,
                          on_one_thread(keep_going), {}, effort);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
  trial.require_complete();

  std::optional<Trial> before;
  if (std::optional<io::Document> plain = scenarios_.before_event(design, scenario)) {
    if (answer) plain = own.solve.value().parameter.put(*plain, answer->value);
    before = run_trial(*plain, io::read_case(*plain), nullptr, {.check_only = true, .threads = 1});
  }
  ScenarioRecord record = digest(trial, before ? *before : trial, node_places_, own.points);
  const std::vector<std::string>& warnings = trial.result.warnings;
  record.verdict.seconds = elapsed.count();
  record.verdict.warning_count = static_cast<std::int64_t>(warnings.size() - of_reader);
  if (warnings.size() > of_reader) record.verdict.message = warnings[of_reader];
  record.answer = std::move(answer);
  if (held) {
    held->outcome = tabulate(trial.network, trial.result);
    held->outcome.attributes.push_back({"title", trial.title});
    held->outcome.attributes.push_back(
        {"analysis", std::string(name_of(trial.network.analysis.type))});
    held->outcome.attributes.push_back({"solve_seconds", elapsed.count()});
    record.held = std::move(held);
  }
  return record;
}

std::optional<ScenarioRecord> Study::compute(std::size_t run, const KeepGoing& keep_going,
                                             const std::vector<std::string>* watched) const {
  const std::size_t count = scenarios_.names().size();
  ScenarioRecord record;
  try {
    record = run_one(run / count, run % count, keep_going, watched);
  } catch (const Interrupted&) {
    return std::nullopt;
  } catch (const InputError& error) {
    record.verdict = {.exit_status = io::kBadInput, .message = io::first_line(error.what())};
  } catch (const std::exception& error) {
    record.verdict = {.exit_status = io::kFailed, .message = io::first_line(error.what())};
  }
  record.run = run;
  return record;
}

std::string Study::packed(std::size_t run, const KeepGoing& keep_going) const {
  std::optional<ScenarioRecord> record = compute(run, keep_going);
  return record ? std::move(*record).packed() : "";
}

}  // namespace pipewave::study
