// The results of a sweep, in memory and in HDF5.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/output/results_file.h"
#include "io/output/staged_file.h"
#include "io/view/results_view.h"

namespace pipewave::io {

/// Those of the command, as it would give them for one run.
enum ExitStatus : std::int64_t { kNotRun = -1, kDone, kFailed, kBadInput, kExceeded };

[[nodiscard]] inline bool has_failed(std::int64_t status) {
  return status == kFailed || status == kBadInput;
}

/// What a run gives for each node, and for itself.
inline constexpr std::array<const char*, 4> kNodeResults{"head_max", "head_min", "pressure_max",
                                                         "pressure_min"};
inline constexpr std::array<const char*, 4> kNodeLongNames{
    "highest head", "lowest head", "highest gauge pressure", "lowest gauge pressure"};
enum RunFigure : std::size_t {
  kHighestPressure,
  kLowestPressure,
  kSolvedValue,
  kWarningCount,
  kRunFigureCount
};

struct RunRecord {
  std::uint64_t run = 0;
  std::int64_t exit_status = kNotRun;
  std::string message;  // its failure, or else its first warning
  // Unless it failed:
  std::array<double, kRunFigureCount> figures{};
  std::array<std::vector<double>, kNodeResults.size()> by_node;

  /// For a checkpoint or another process of the same program.
  [[nodiscard]] std::string packed() const;
  /// Throws FileError unless the bytes are from packed().
  [[nodiscard]] static RunRecord unpacked(std::string_view bytes);
};

struct SweepResults {
  struct Counts {
    std::size_t done = 0;  // failed ones included
    std::size_t failed = 0;
    std::size_t exceeded = 0;

    void add(std::int64_t status);
  };

  /// No run is done, and every result is NaN.
  SweepResults(std::size_t runs, std::vector<std::string> node_ids);

  /// Throws FileError if the record is not of this sweep's shape.
  void store(const RunRecord& record);
  /// Takes every run that a file of the same sweep has done.
  void load(const ResultsView& file);
  [[nodiscard]] Counts counts() const;
  /// The number of runs up to the last that is done.
  [[nodiscard]] std::size_t extent() const;

  std::vector<std::string> nodes;
  std::vector<std::int64_t> exit_status;
  std::array<std::vector<double>, kRunFigureCount> by_run;
  std::array<std::vector<double>, kNodeResults.size()>
      by_node;  // by run up to extent(), then by node
  std::map<std::int64_t, std::string> messages;
};

/// The estimated errors of a sweep's highest and lowest pressures, in Pa.
struct WorstErrors {
  std::optional<double> highest, lowest;
  std::optional<double> share;  // the largest in either run
  std::vector<std::string> warnings;
};

/// The parameters of a sweep.
struct SweepInputs {
  std::vector<std::string> paths;
  std::vector<std::string> units;
  std::vector<double> values;  // by run, then by parameter; runs not done may be missing at the end
  std::string solved_unit;     // empty unless the case has a `solve`
};

/// Writes and publishes the file, with the outcome's tables and attributes. Throws FileError.
Saved write_sweep(StagedFile& staged, const SweepInputs& inputs, const SweepResults& results,
                  const Outcome& outcome);

}  // namespace pipewave::io
