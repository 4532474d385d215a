#include <pipewave/case.h>
#include <pipewave/version.h>

#include <chrono>
#include <utility>
#include <vector>

#include "api/first_row.h"
#include "api/public_errors.h"
#include "api/summarise.h"
#include "io/case/read_case.h"
#include "io/input/document.h"
#include "io/output/results_file.h"
#include "models/errors.h"
#include "solver/simulate.h"

namespace pipewave {

struct Case::Source {
  std::filesystem::path file;
  io::Document document;
  std::string overrides;  // PATH=VALUE, one a line
};

namespace {

void announce(const std::vector<std::string>& warnings, const WarningHandler& warn) {
  if (!warn) return;
  for (const std::string& warning : warnings) warn(warning);
}

/// The solver's outcome, with the reader's warnings and notes in front of its own.
Outcome simulate(const io::Document& document, const io::ReadCase& read, Recorder& recorder,
                 const solver::RunControl& control, const WarningHandler& warn) {
  announce(read.warnings, warn);
  try {
    Outcome outcome = solver::simulate(read.model, recorder, control);
    announce(outcome.warnings, warn);
    outcome.warnings.insert(outcome.warnings.begin(), read.warnings.begin(), read.warnings.end());
    outcome.notes.insert(outcome.notes.begin(), read.notes.begin(), read.notes.end());
    return outcome;
  } catch (const ModelError& error) {
    throw io::locate(document, error);
  }
}

}  // namespace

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
    const io::ReadCase read = io::read_case(source_->document);
    api::FirstRow rows;
    const Outcome outcome = simulate(source_->document, read, rows, {.check_only = true}, warn);
    return api::summarise(read.model, outcome, rows, std::nullopt);
  });
}

Summary Case::run(const RunOptions& options) const {
  return api::with_public_errors([&] {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    const io::ReadCase read = io::read_case(source_->document);
    io::ResultsFile file(
        options.output.empty() ? source_->file.filename().replace_extension(".h5") : options.output,
        read.files);

    api::FirstRow rows(&file);
    const auto start = std::chrono::steady_clock::now();
    Outcome outcome =
        simulate(source_->document, read, rows,
                 {.threads = options.threads, .progress = options.progress}, options.warn);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    outcome.attributes.insert(outcome.attributes.begin(),
                              {{"pipewave_version", std::string(version())},
                               {"title", read.model.title},
                               {"analysis", std::string(name_of(read.model.analysis.type))},
                               {"case", source_->document.text()},
                               {"overrides", source_->overrides},
                               {"solve_seconds", elapsed.count()}});
    return api::summarise(read.model, outcome, rows, file.finish(outcome));
  });
}

}  // namespace pipewave
