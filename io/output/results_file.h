#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "io/output/staged_file.h"
#include "models/errors.h"
#include "models/results/recorder.h"
#include "models/results/table.h"

namespace pipewave::io {

/// Of a run or of a study.
[[nodiscard]] FileKind results_kind();

/// Where a results file went.
struct Saved {
  std::filesystem::path path;
  bool beside_earlier = false;  // the run fell short, and an earlier file keeps the target's name
};

/// Calls `action`, and puts the name of the target into any FileError.
template <class Action>
auto naming_the_file(const StagedFile& staged, const Action& action) {
  try {
    return action();
  } catch (const FileError& error) {
    throw FileError("cannot write \"" + staged.target().string() + "\": " + error.what());
  }
}

/// Gives finished results their name. Only complete ones replace an earlier file. Throws FileError.
Saved publish_results(StagedFile& staged, Status status);

/// Streams one run to an HDF5 file that netCDF-4 readers open too. It holds about a megabyte for
/// each series, however long the run. Nothing is left on disk unless finish() succeeds.
/// A failure to write throws FileError.
class ResultsFile final : public Recorder {
 public:
  /// Throws InputError if `target` cannot be written, is one of `inputs`, or holds no results.
  explicit ResultsFile(const std::filesystem::path& target,
                       std::span<const std::filesystem::path> inputs = {});
  ~ResultsFile() override;

  /// Throws InputError if the rows cannot fit the disk.
  void begin(const Layout& layout) override;
  void record(double time, std::span<const double> row) override;

  /// Adds the outcome's tables and attributes, with `format_version`, `status`, `warnings`, `notes`
  /// and any `failure`. A table's first column is its axis. Only a complete run replaces an earlier
  /// file. Call it once, last.
  Saved finish(const Outcome& outcome);

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

}  // namespace pipewave::io
