#include <pipewave/sweep.h>
#include <pipewave/version.h>

#include <atomic>
#include <chrono>
#include <future>
#include <utility>

#include "api/batch_work.h"
#include "api/case_source.h"
#include "api/public_errors.h"
#include "io/case/shown_units.h"
#include "io/summary/sweep_summary.h"
#include "study/sweep.h"
#include "study/sweep_design.h"

namespace pipewave {
namespace {

/// Drawing a million runs' values takes seconds, which an interrupted sweep must not wait for.
class InputsInBackground {
 public:
  explicit InputsInBackground(const study::Sweep& sweep)
      : wanted_(sweep.plan().runs),
        inputs_(std::async(wanted_ > kDrawnAtOnce ? std::launch::async : std::launch::deferred,
                           [this, &sweep] { return sweep.inputs(wanted_); })) {}
  ~InputsInBackground() { wanted_ = 0; }

  /// With the values of that many runs at least.
  io::SweepInputs take(std::size_t runs) {
    if (wanted_ > kDrawnAtOnce) wanted_ = runs;
    return inputs_.get();
  }

 private:
  static constexpr std::size_t kDrawnAtOnce = 20'000;

  std::atomic<std::size_t> wanted_;
  std::future<io::SweepInputs> inputs_;
};

}  // namespace

struct Sweep::Plan {
  explicit Plan(std::shared_ptr<const Case::Source> from)
      : source(std::move(from)),
        sweep(source->document, std::string(version()) + "\n" + source->overrides) {}

  std::shared_ptr<const Case::Source> source;
  study::Sweep sweep;
};

Sweep::Sweep(const Case& base)
    : plan_(api::with_public_errors([&] { return std::make_shared<Plan>(base.source_); })) {}

std::size_t Sweep::size() const { return plan_->sweep.plan().runs; }

std::vector<std::string> Sweep::paths() const {
  std::vector<std::string> all;
  for (const auto& axis : plan_->sweep.plan().axes) all.push_back(axis.parameter.path);
  return all;
}

std::vector<double> Sweep::values(std::size_t run) const {
  return study::values_of_run(plan_->sweep.plan(), run);
}

const std::string& Sweep::fingerprint() const { return plan_->sweep.fingerprint(); }

std::string Sweep::compute(std::size_t run, const std::function<bool()>& keep_going) const {
  return plan_->sweep.compute(run, keep_going);
}

SweepSummary Sweep::run(const SweepOptions& options) const {
  return api::with_public_errors([&] {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    const Case::Source& source = *plan_->source;
    const study::Sweep& sweep = plan_->sweep;
    io::StagedFile staged(source.output(options.output), source.document.files(),
                          io::results_kind());
    // The checkpoint holds as much again.
    staged.require_room(2 * sweep.bytes(), "make fewer runs, or choose nodes with output.nodes");
    const std::filesystem::path checkpoint = staged.target().string() + ".resume";
    study::SweepWork work(sweep);
    if (options.resume) work.take_stored(staged.target(), std::filesystem::exists(checkpoint));
    study::Batch batch(work, checkpoint, sweep.fingerprint(), options.resume, options.progress);

    InputsInBackground drawn(sweep);
    const auto start = std::chrono::steady_clock::now();
    api::work_through(batch, options);

    const Model& model = sweep.sample();
    Outcome outcome = sweep.description();
    outcome.status = batch.complete() ? Status::complete : Status::interrupted;
    outcome.warnings = work.warnings();
    io::WorstErrors errors;
    if (batch.complete())
      errors = sweep.errors_of(work.results, options.threads, [&] { return batch.keep_going(); });
    outcome.warnings.insert(outcome.warnings.end(), errors.warnings.begin(), errors.warnings.end());
    if (errors.share) outcome.attributes.push_back({"error_estimate", *errors.share});
    const std::optional<study::SharedGrid>& grid = sweep.grid();
    source.sign(outcome, model.title, model.analysis, start);
    const io::SweepInputs inputs = drawn.take(work.results.extent());
    const io::Saved saved = io::write_sweep(staged, inputs, work.results, outcome);
    batch.retire();
    const auto [done, failed, exceeded] = work.results.counts();
    return SweepSummary{.interrupted = done < size(),
                        .file = saved.path,
                        .runs = size(),
                        .done = done,
                        .resumed = batch.resumed(),
                        .failed = failed,
                        .exceeded = exceeded,
                        .text = io::printable_lines(io::summarise_sweep(
                            sweep.plan(), inputs, work.results,
                            {model.title, source.overrides, model.has_limits(), batch.resumed(),
                             saved, grid ? grid->overrides() : std::vector<std::string>(), errors,
                             io::shown_units(source.document)}))};
  });
}

}  // namespace pipewave
