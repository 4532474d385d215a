#include <fmt/core.h>
#include <pipewave/sweep.h>
#include <pipewave/version.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "api/case_source.h"
#include "api/pressure_range.h"
#include "api/public_errors.h"
#include "api/search.h"
#include "api/sweep_design.h"
#include "api/sweep_summary.h"
#include "api/sweep_threads.h"
#include "io/input/value.h"
#include "io/output/checkpoint.h"
#include "solver/core/memory.h"

namespace pipewave {
namespace {

enum ExitStatus : std::int64_t { kDone, kFailed, kBadInput, kExceeded };

class Queue final : public SweepQueue {
 public:
  Queue(io::SweepResults& results, io::Checkpoint& checkpoint,
        const std::function<bool(double)>& progress)
      : results_(results),
        checkpoint_(checkpoint),
        progress_(progress),
        wanted_(std::ranges::count(results.exit_status, io::kNotRun)) {}

  std::optional<std::size_t> take() override {
    const auto& statuses = results_.exit_status;
    while (next_ < statuses.size() && statuses[next_] != io::kNotRun) ++next_;
    return next_ < statuses.size() && !interrupted_ ? std::optional(next_++) : std::nullopt;
  }

  void deliver(const std::string& record) override {
    results_.store(io::RunRecord::unpacked(record));
    checkpoint_.append(record);
    ++done_;
  }

  bool keep_going() override {
    if (progress_ && !progress_(static_cast<double>(done_) /
                                static_cast<double>(std::max<std::size_t>(wanted_, 1))))
      interrupted_ = true;
    return !interrupted_;
  }

  [[nodiscard]] std::size_t wanted() const { return wanted_; }
  [[nodiscard]] bool complete() const { return done_ == wanted_; }

 private:
  io::SweepResults& results_;
  io::Checkpoint& checkpoint_;
  const std::function<bool(double)>& progress_;
  std::size_t wanted_;
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  bool interrupted_ = false;
};

std::string first_line(std::string_view text) {
  return std::string(text.substr(0, text.find('\n')));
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

}  // namespace

struct Sweep::Plan {
  explicit Plan(std::shared_ptr<const Case::Source> from) : source(std::move(from)) {
    std::optional<io::SweepPlan> read = io::read_sweep(source->document);
    if (!read) {
      io::refuse(source->document.root().place(),
                 "the case has no sweep; add one such as sweep: {vary: {links.main.diameter: [200 "
                 "mm, 250 mm]}}");
    }
    sweep = std::move(*read);
    const io::Document sample = readable_run();
    solve = io::read_solve(sample);
    model = io::read_case(io::completed(sample)).model;
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      const auto& chosen = model.output.nodes;
      if (!chosen || chosen->empty() || std::ranges::binary_search(*chosen, node))
        nodes.push_back(model.nodes[node].id);
    }
    refuse_if_too_large();
    fingerprint = io::fingerprint(std::string(version()) + "\n" + source->overrides,
                                  source->document.files());
  }

  [[nodiscard]] io::Document document_of(std::size_t run) const {
    io::Document document = source->document;
    const std::vector<double> values = api::values_of_run(sweep, run);
    for (std::size_t i = 0; i < values.size(); ++i)
      document = sweep.axes[i].parameter.put(document, values[i]);
    return document;
  }

  /// Some run whose input is good, to tell the nodes and the analysis.
  [[nodiscard]] io::Document readable_run() const {
    constexpr std::size_t kMostTries = 64;
    const std::size_t tries = std::min(kMostTries, sweep.runs);
    for (std::size_t attempt = 0;; ++attempt) {
      io::Document document =
          document_of(tries == 1 ? 0 : attempt * (sweep.runs - 1) / (tries - 1));
      try {
        static_cast<void>(io::read_case(io::completed(document)));
        return document;
      } catch (const InputError&) {
        if (attempt + 1 == tries) throw;
      }
    }
  }

  void refuse_if_too_large() const {
    const double bytes = 8.0 * static_cast<double>(sweep.runs) *
                         static_cast<double>(4 * nodes.size() + sweep.axes.size() + 8);
    if (bytes < solver::usable_memory() / 2) return;
    io::refuse(sweep.place, fmt::format("the results of {} runs at {} nodes need {:.3g} GB, over "
                                        "half of the memory; "
                                        "make fewer runs, or choose nodes with output.nodes",
                                        sweep.runs, nodes.size(), bytes / 1e9));
  }

  /// Throws what the run does.
  void fill(io::RunRecord& record, const solver::RunControl& control) const {
    io::Document document = document_of(record.run);
    api::Answer answer{std::nan("")};
    if (solve) {
      const io::SolvePlan own = io::read_solve(document).value();
      answer = api::search(document, own, control);
      document = own.parameter.put(document, answer.value);
    }
    const api::Trial trial = api::run_trial(document, control);
    const Table& extremes = *trial.outcome.table("extremes");
    const api::PressureRange range = api::pressure_range(trial.model, trial.outcome);
    const PressureExtreme unknown{std::nan("")};
    answer.warnings.insert(answer.warnings.end(), trial.outcome.warnings.begin(),
                           trial.outcome.warnings.end());
    std::vector<double> numbers{range.highest.overall().value_or(unknown).pressure,
                                range.lowest.overall().value_or(unknown).pressure, answer.value,
                                static_cast<double>(answer.warnings.size())};
    const auto& ids = extremes.texts("id");
    for (const char* name : io::kNodeResults) {
      const auto& column = extremes.numbers(name);
      auto found = ids.begin();
      for (const std::string& id : nodes) {
        found = std::find(found, ids.end(), id);
        if (found == ids.end()) throw InputError("a sweep must not change which nodes there are");
        numbers.push_back(column[found - ids.begin()]);
      }
    }
    const Table* violations = trial.outcome.table("violations");
    record.exit_status =
        violations != nullptr && !violations->texts("id").empty() ? kExceeded : kDone;
    record.numbers = std::move(numbers);
    if (!answer.warnings.empty()) record.message = answer.warnings.front();
  }

  [[nodiscard]] io::SweepInputs inputs() const {
    io::SweepInputs all{.solved_unit = solve ? solve->parameter.units() : ""};
    for (const auto& axis : sweep.axes) {
      all.paths.push_back(axis.parameter.path);
      all.units.push_back(axis.parameter.units());
    }
    all.values.reserve(sweep.runs * sweep.axes.size());
    for (std::size_t run = 0; run < sweep.runs; ++run) {
      for (const double value : api::values_of_run(sweep, run)) all.values.push_back(value);
    }
    return all;
  }

  /// Takes the runs that a results file holds. With a checkpoint, the file may be an older one.
  void take_stored(const std::filesystem::path& target, bool has_checkpoint,
                   io::SweepResults& results) const {
    if (!std::filesystem::exists(target)) return;
    try {
      const io::StoredFile file(target);
      if (file.text("fingerprint") != fingerprint)
        throw FileError(fmt::format(
            "cannot resume \"{}\": it was made from another case, or with other overrides",
            target.string()));
      results.load(file);
    } catch (const FileError& error) {
      if (!has_checkpoint) throw InputError(error.what());
    }
  }

  std::shared_ptr<const Case::Source> source;
  io::SweepPlan sweep;
  std::optional<io::SolvePlan> solve;
  Model model;
  std::vector<std::string> nodes;
  std::string fingerprint;
};

Sweep::Sweep(const Case& base)
    : plan_(api::with_public_errors([&] { return std::make_shared<Plan>(base.source_); })) {}

std::size_t Sweep::size() const { return plan_->sweep.runs; }

std::vector<std::string> Sweep::paths() const {
  std::vector<std::string> all;
  all.reserve(plan_->sweep.axes.size());
  for (const auto& axis : plan_->sweep.axes) all.push_back(axis.parameter.path);
  return all;
}

std::vector<double> Sweep::values(std::size_t run) const {
  return api::values_of_run(plan_->sweep, run);
}

const std::string& Sweep::fingerprint() const { return plan_->fingerprint; }

std::string Sweep::compute(std::size_t run, const std::function<bool()>& keep_going) const {
  io::RunRecord record{run};
  try {
    plan_->fill(record,
                {.threads = 1, .progress = [&](double) { return !keep_going || keep_going(); }});
  } catch (const api::Interrupted&) {
    return {};
  } catch (const InputError& error) {
    record = {run, kBadInput, {}, first_line(error.what())};
  } catch (const std::exception& error) {
    record = {run, kFailed, {}, first_line(error.what())};
  }
  return record.packed();
}

SweepSummary Sweep::run(const SweepOptions& options) const {
  return api::with_public_errors([&] {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    const Plan& plan = *plan_;
    io::StagedFile staged(plan.source->output(options.output), plan.source->document.files());
    const std::filesystem::path side = staged.target().string() + ".resume";
    io::SweepResults results(size(), plan.nodes);
    if (options.resume) plan.take_stored(staged.target(), std::filesystem::exists(side), results);
    io::Checkpoint checkpoint(side, plan.fingerprint, options.resume, [&](std::string_view record) {
      results.store(io::RunRecord::unpacked(record));
    });

    Queue queue(results, checkpoint, options.progress);
    const auto start = std::chrono::steady_clock::now();
    if (options.dispatcher) {
      options.dispatcher(queue);
    } else {
      api::work_on_threads(*this, queue, options.threads);
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    Outcome outcome{.status = queue.complete() ? Status::complete : Status::interrupted,
                    .tables = {choices_table(plan.sweep)},
                    .attributes = plan.source->attributes(plan.model, elapsed.count())};
    outcome.attributes.push_back({"fingerprint", plan.fingerprint});
    if (plan.sweep.seed)
      outcome.attributes.push_back({"seed", static_cast<std::int64_t>(*plan.sweep.seed)});
    const io::Saved saved = io::write_sweep(staged, plan.inputs(), results, outcome);
    if (queue.complete()) checkpoint.retire();
    return api::summarise_sweep(plan.model.title, plan.source->overrides, plan.sweep, results,
                                plan.model.has_limits(), size() - queue.wanted(), saved);
  });
}

}  // namespace pipewave
