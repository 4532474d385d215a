#include "io/output/results_file.h"

#include <memory>
#include <utility>

#include "io/hdf5/attributes.h"
#include "io/hdf5/group_writer.h"

namespace pipewave::io {

FileKind results_kind() { return {"a results file of pipewave", is_results_file}; }

Saved publish_results(StagedFile& staged, Status status) {
  const std::filesystem::path path = status == Status::complete
                                         ? staged.publish()
                                         : staged.publish_without_replacing(name_of(status));
  return {path, path != staged.target()};
}

struct ResultsFile::Open {
  Open(const std::filesystem::path& target, std::span<const std::filesystem::path> inputs)
      : staged(target, inputs, results_kind()) {}

  void start_afresh() {
    const hdf5::Silence silence;
    if (writer) {
      writer.reset();
      file.close();
      std::error_code unused;  // creating the file says what is wrong
      std::filesystem::remove(staged.temporary(), unused);
    }
    file = hdf5::create_file(staged.temporary());
    writer = std::make_unique<GroupWriter>(file);
  }

  StagedFile staged;  // first, so that the file is closed before it is removed
  hdf5::Handle file;
  std::unique_ptr<GroupWriter> writer;
  bool begun = false;
};

ResultsFile::ResultsFile(const std::filesystem::path& target,
                         std::span<const std::filesystem::path> inputs)
    : open_(std::make_unique<Open>(target, inputs)) {
  naming_the_file(open_->staged, [&] { open_->start_afresh(); });
}

ResultsFile::~ResultsFile() = default;

void ResultsFile::begin(const Layout& layout) {
  if (!layout.may_stop_early) {
    open_->staged.require_room(
        layout.expected_bytes(),
        "give a longer output.interval, or choose output.nodes and output.links");
  }
  naming_the_file(open_->staged, [&] {
    if (std::exchange(open_->begun, true)) open_->start_afresh();
    open_->writer->begin(layout);
  });
}

void ResultsFile::record(double time, std::span<const double> row) {
  naming_the_file(open_->staged, [&] { open_->writer->record(time, row); });
}

Saved ResultsFile::finish(const Outcome& outcome) {
  Saved saved;
  naming_the_file(open_->staged, [&] {
    const hdf5::Silence silence;
    open_->writer->finish(outcome);
    open_->file.close();
    saved = publish_results(open_->staged, outcome.status);
  });
  return saved;
}

}  // namespace pipewave::io
