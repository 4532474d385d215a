#include <pipewave/study.h>
#include <pipewave/version.h>

#include <chrono>
#include <utility>

#include "api/batch_work.h"
#include "api/case_source.h"
#include "api/public_errors.h"
#include "io/case/shown_units.h"
#include "io/input/value.h"
#include "io/summary/study_summary.h"
#include "study/study_work.h"

namespace pipewave {

struct Study::Plan {
  explicit Plan(std::shared_ptr<const Case::Source> from)
      : source(std::move(from)),
        study(source->document, std::string(version()) + "\n" + source->overrides) {}

  std::shared_ptr<const Case::Source> source;
  study::Study study;
};

Study::Study(const Case& base)
    : plan_(api::with_public_errors([&] {
        if (!base.source_->choices.empty())
          throw InputError("a study runs every design and scenario, so none may have been chosen");
        return std::make_shared<Plan>(base.source_);
      })) {}

std::vector<std::string> Study::designs() const { return plan_->study.designs(); }

std::vector<std::string> Study::scenarios() const { return plan_->study.scenarios().names(); }

std::size_t Study::size() const { return plan_->study.size(); }

const std::string& Study::fingerprint() const { return plan_->study.fingerprint(); }

std::string Study::compute(std::size_t run, const std::function<bool()>& keep_going) const {
  return plan_->study.packed(run, keep_going);
}

StudySummary Study::run(const StudyOptions& options) const {
  return api::with_public_errors([&] {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    const Case::Source& source = *plan_->source;
    const study::Study& study = plan_->study;
    const Model& model = study.sample();
    io::StagedFile staged(source.output(options.output), source.document.files(),
                          io::results_kind());
    staged.require_room(2 * study.bytes(), "screen fewer elements at a time");
    io::StudyFile file(staged, designs());
    study::StudyWork work(study, file,
                          {{"pipewave_version", std::string(version())},
                           {"title", model.title},
                           {"analysis", std::string(name_of(model.analysis.type))}});
    study::Batch batch(work, staged.target().string() + ".resume", study.fingerprint(),
                       options.resume, options.progress);

    const auto start = std::chrono::steady_clock::now();
    const auto keep_going = [&] { return batch.keep_going(); };
    if (!options.dispatcher) work.solve_ahead(options.threads, keep_going);
    api::work_through(batch, options);
    const bool complete = batch.complete() && work.detail_the_worst(options.threads, keep_going);
    work.conclude();

    Outcome outcome{
        .status = complete ? Status::complete : Status::interrupted,
        .attributes = {{"fingerprint", study.fingerprint()},
                       {"named_scenarios", static_cast<std::int64_t>(study.scenarios().named())},
                       {"idle_scenarios", static_cast<std::int64_t>(study.scenarios().idle())}},
        .warnings = work.warnings(),
        .notes = source.replaced_overrides(true)};
    if (source.document.root().find("sweep") != nullptr)
      outcome.notes.emplace_back("the case's sweep is for \"pipewave sweep\", and is not used");
    source.sign(outcome, model.title, model.analysis, start);
    const io::Saved saved = file.finish(work.results(), outcome);
    if (complete) batch.retire();
    const auto [done, failed, exceeded] = work.results().counts();
    return StudySummary{.interrupted = !complete,
                        .file = saved.path,
                        .runs = size(),
                        .done = done,
                        .resumed = batch.resumed(),
                        .failed = failed,
                        .exceeded = exceeded,
                        .text = io::printable_lines(io::summarise_study(
                            work.results(), {model.title, study.scenarios().idle(), batch.resumed(),
                                             complete, outcome.warnings, outcome.notes, saved,
                                             io::shown_units(source.document)}))};
  });
}

}  // namespace pipewave
