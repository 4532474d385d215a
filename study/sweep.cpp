#include "study/sweep.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/input/value.h"
#include "io/text/text.h"
#include "io/view/stored_file.h"
#include "solver/system/memory.h"
#include "study/sweep_design.h"

namespace pipewave::study {
namespace {

/// One of `count` runs that are spread evenly from the first to the last.
std::size_t spread_run(std::size_t index, std::size_t count, std::size_t runs) {
  return count == 1 ? 0 : index * (runs - 1) / (count - 1);
}

Table choices_table(const io::SweepPlan& plan) {
  std::vector<std::string> paths;
  std::vector<std::int64_t> values;
  std::vector<std::string> texts;
  for (const auto& axis : plan.axes) {
    for (std::int64_t value = 0; const std::string& text : axis.parameter.choices) {
      paths.push_back(axis.parameter.path);
      values.push_back(value++);
      texts.push_back(text);
    }
  }
  return {"choices",
          {{"id", "", "parameter", std::move(paths)},
           {"value", "1", "as stored", std::move(values)},
           {"text", "", "as written", std::move(texts)}}};
}

io::SweepPlan plan_of(const io::Document& document) {
  if (std::optional<io::SweepPlan> plan = io::read_sweep(document)) return std::move(*plan);
  io::refuse(document.root().place(),
             "the case has no sweep; add one such as sweep: {vary: {links.main.diameter: [200 mm, "
             "250 mm]}}");
}

}  // namespace

Sweep::Sweep(io::Document document, std::string_view origin)
    : document_(std::move(document)), plan_(plan_of(document_)) {
  const io::Document sample = readable_run();
  if (const auto solve = io::read_solve(sample)) solved_unit_ = solve->parameter.units();
  sample_ = io::read_case(io::completed(sample)).model;
  const auto& chosen = sample_.output.nodes;
  for (std::size_t node = 0; node < sample_.nodes.size(); ++node) {
    if (!chosen || chosen->empty() || std::ranges::binary_search(*chosen, node))
      nodes_.push_back(sample_.nodes[node].id);
  }
  refuse_if_too_large();
  document_.read_all_tables();
  fingerprint_ = io::fingerprint(origin, document_.files());
  grid_ = choose_grid();
}

std::optional<SharedGrid> Sweep::choose_grid() const {
  if (sample_.analysis.type != Analysis::Type::water_hammer || sample_.numerics.time_step)
    return {};
  constexpr std::size_t kMostSamples = 13;
  const std::size_t count = std::min(kMostSamples, plan_.runs);
  std::vector<io::Document> samples;
  for (std::size_t i = 0; i < count; ++i) {
    const io::Document run = document_of(spread_run(i, count, plan_.runs));
    try {
      const std::optional<io::SolvePlan> solve = io::read_solve(run);
      std::ranges::move(solve ? samples_of(run, *solve) : std::vector{run},
                        std::back_inserter(samples));
    } catch (const InputError&) {
      continue;  // the run itself will say so
    }
  }
  std::optional<SharedGrid> grid = grid_for(samples);
  if (grid && sample_.numerics.accuracy && sample_.numerics.accuracy->given) {
    const io::Document sample = io::completed(readable_run());
    try {
      const Trial trial = run_trial(sample, io::read_case(sample), nullptr, {}, {}, {grid});
      if (const double step = trial.result.grid.value().time_step; step < grid->step)
        grid = {step, true};
    } catch (const SolveError&) {
      return grid;
    }
  }
  return grid;
}

io::Document Sweep::document_of(std::size_t run) const {
  io::Document document = document_;
  const std::vector<double> values = values_of_run(plan_, run);
  for (std::size_t i = 0; i < values.size(); ++i)
    document = plan_.axes[i].parameter.put(document, values[i]);
  return document;
}

io::Document Sweep::readable_run() const {
  constexpr std::size_t kMostTries = 64;
  const std::size_t tries = std::min(kMostTries, plan_.runs);
  for (std::size_t attempt = 0;; ++attempt) {
    io::Document document = document_of(spread_run(attempt, tries, plan_.runs));
    try {
      static_cast<void>(io::read_case(io::completed(document)));
      return document;
    } catch (const InputError&) {
      if (attempt + 1 == tries) throw;
    }
  }
}

double Sweep::bytes() const {
  return 8.0 * static_cast<double>(plan_.runs) *
         static_cast<double>(4 * nodes_.size() + plan_.axes.size() + 8);
}

void Sweep::refuse_if_too_large() const {
  if (bytes() < solver::usable_memory() / 2) return;
  io::refuse(plan_.place, fmt::format("the results of {} runs at {} nodes need {:.3g} GB, over "
                                      "half of the memory; "
                                      "make fewer runs, or choose nodes with output.nodes",
                                      plan_.runs, nodes_.size(), bytes() / 1e9));
}

io::RunRecord Sweep::record_of(std::size_t run, const Evaluation& evaluation) const {
  const RunResult& result = evaluation.result;
  const Network& network = evaluation.network;
  const std::optional<Answer>& answer = evaluation.answer;
  io::RunRecord record{run, result.verdict.violations.empty() ? io::kDone : io::kExceeded};
  if (!result.warnings.empty())
    record.message =
        (answer && !answer->warnings.empty() ? answer->warnings : result.warnings).front();
  const Peak unknown{std::nan("")};
  record.figures[io::kHighestPressure] =
      result.verdict.highest.overall().value_or(unknown).pressure;
  record.figures[io::kLowestPressure] = result.verdict.lowest.overall().value_or(unknown).pressure;
  record.figures[io::kSolvedValue] = answer ? answer->value : std::nan("");
  record.figures[io::kWarningCount] = static_cast<double>(result.warnings.size());
  auto& [head_max, head_min, pressure_max, pressure_min] = record.by_node;
  auto node = network.nodes.begin();
  for (const std::string& id : nodes_) {
    node = std::ranges::find(node, network.nodes.end(), id, &Node::id);
    if (node == network.nodes.end())
      throw InputError("a sweep must not change which nodes there are");
    const Extreme& head = result.heads[node - network.nodes.begin()];
    head_max.push_back(head.highest);
    head_min.push_back(head.lowest);
    pressure_max.push_back(network.medium.pressure(head.highest, node->elevation));
    pressure_min.push_back(network.medium.pressure(head.lowest, node->elevation));
  }
  return record;
}

std::string Sweep::compute(std::size_t run, const std::function<bool()>& keep_going) const {
  try {
    const Evaluation evaluation =
        evaluate(document_of(run),
                 {{.threads = 1, .progress = [&](double) { return !keep_going || keep_going(); }},
                  {},
                  {},
                  {grid_, Effort::Errors::none}});
    evaluation.require_complete();
    return record_of(run, evaluation).packed();
  } catch (const Interrupted&) {
    return {};
  } catch (const InputError& error) {
    return io::RunRecord{run, io::kBadInput, io::first_line(error.what())}.packed();
  } catch (const std::exception& error) {
    return io::RunRecord{run, io::kFailed, io::first_line(error.what())}.packed();
  }
}

io::WorstErrors Sweep::errors_of(const io::SweepResults& results, int threads,
                                 const std::function<bool()>& keep_going) const {
  io::WorstErrors errors;
  if (!sample_.numerics.accuracy) return errors;
  const Request request{
      .control = {.threads = threads, .progress = [&](double) { return keep_going(); }},
      .effort = {grid_, Effort::Errors::without_refining}};
  std::optional<std::size_t> last_run;
  RunResult result;
  for (const bool highest : {true, false}) {
    const std::vector<double>& pressures =
        results.by_run[highest ? io::kHighestPressure : io::kLowestPressure];
    const auto worst = std::ranges::min_element(pressures, {}, [&](double pressure) {
      return std::isnan(pressure) ? HUGE_VAL : (highest ? -pressure : pressure);
    });
    if (std::isnan(*worst)) break;
    const auto run = static_cast<std::size_t>(worst - pressures.begin());
    if (std::exchange(last_run, run) != run) {
      try {
        result = evaluate(document_of(run), request).result;
      } catch (const Interrupted&) {
        break;
      }
      for (const std::string& warning : result.warnings) {
        if (warning.starts_with("an accuracy") || warning.starts_with("the accuracy"))
          errors.warnings.push_back(fmt::format("run {}: {}", run, warning));
      }
    }
    if (!result.errors) continue;
    errors.share = std::max(errors.share.value_or(0), result.errors->share());
    (highest ? errors.highest : errors.lowest) =
        (highest ? result.verdict.highest : result.verdict.lowest).overall().value().error;
  }
  return errors;
}

io::SweepInputs Sweep::inputs(const std::atomic<std::size_t>& wanted) const {
  io::SweepInputs all{.solved_unit = solved_unit_};
  for (const auto& axis : plan_.axes) {
    all.paths.push_back(axis.parameter.path);
    all.units.push_back(axis.parameter.units());
  }
  all.values.reserve(plan_.runs * plan_.axes.size());
  for (std::size_t run = 0; run < wanted; ++run) {
    for (const double value : values_of_run(plan_, run)) all.values.push_back(value);
  }
  return all;
}

Outcome Sweep::description() const {
  Outcome outcome{.tables = {choices_table(plan_)}, .attributes = {{"fingerprint", fingerprint_}}};
  if (grid_) outcome.attributes.push_back({"time_step", grid_->step});
  if (plan_.seed) outcome.attributes.push_back({"seed", static_cast<std::int64_t>(*plan_.seed)});
  return outcome;
}

void SweepWork::take_stored(const std::filesystem::path& target, bool has_checkpoint) {
  if (!std::filesystem::exists(target)) return;
  try {
    const io::StoredFile file(target);
    if (file.text("fingerprint") != sweep_.fingerprint())
      throw FileError(fmt::format(
          "cannot resume \"{}\": it was made from another case, or with other overrides",
          target.string()));
    results.load(file);
  } catch (const FileError& error) {
    if (!has_checkpoint) throw InputError(error.what());
  }
}

std::vector<std::string> SweepWork::warnings() const {
  constexpr std::size_t kMostShown = 20;
  std::vector<std::string> lines;
  std::size_t count = 0;
  for (const auto& [run, message] : results.messages) {
    if (!io::has_failed(results.exit_status[run]) && count++ < kMostShown)
      lines.push_back(fmt::format("run {}: {}", run, message));
  }
  if (count > kMostShown)
    lines.push_back(
        fmt::format("{} more runs have warnings; see the table \"messages\"", count - kMostShown));
  return lines;
}

}  // namespace pipewave::study
