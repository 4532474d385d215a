#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/output/study_results.h"

namespace pipewave::io {

/// A whole run in memory, on its way to a study's file.
struct HeldRun final : Recorder {
  /// Throws InputError if the rows would be too many to pass between processes.
  void begin(const Layout& given) override;
  void record(double time, std::span<const double> row) override;

  Layout layout;
  std::vector<double> rows;  // each begins with its time
  Outcome outcome;
};

/// Writes each run as it comes, and the rest at the end. A failure throws FileError.
class StudyFile {
 public:
  /// The staged file must outlive it.
  StudyFile(StagedFile& staged, const std::vector<std::string>& designs);
  ~StudyFile();

  void write_run(const std::string& group, const HeldRun& run);
  void write_worst(const std::string& design, const Outcome& outcome);
  Saved finish(const StudyResults& results, const Outcome& outcome);

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

}  // namespace pipewave::io
