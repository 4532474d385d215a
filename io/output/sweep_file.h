// The results of a sweep, in memory and in HDF5.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/output/results_file.h"
#include "io/output/staged_file.h"
#include "io/output/stored_file.h"

namespace pipewave::io {

inline constexpr std::int64_t kNotRun = -1;
/// What a run gives for each node, and for itself.
inline constexpr std::array<const char*, 4> kNodeResults{"head_max", "head_min", "pressure_max",
                                                         "pressure_min"};
enum RunResult : std::size_t {
  kHighestPressure,
  kLowestPressure,
  kSolvedValue,
  kWarningCount,
  kRunResultCount
};

struct RunRecord {
  std::uint64_t run = 0;
  std::int64_t exit_status = kNotRun;
  std::vector<double>
      numbers;          // by RunResult, then each of kNodeResults by node; none if it failed
  std::string message;  // its failure, or else its first warning

  /// For a checkpoint or another process of the same program.
  [[nodiscard]] std::string packed() const;
  /// Throws FileError unless the bytes are from packed().
  [[nodiscard]] static RunRecord unpacked(std::string_view bytes);
};

struct SweepResults {
  /// No run is done, and every result is NaN.
  SweepResults(std::size_t runs, std::vector<std::string> node_ids);

  /// Throws FileError if the record is not of this sweep's shape.
  void store(const RunRecord& record);
  /// Takes every run that a file of the same sweep has done.
  void load(const StoredFile& file);

  std::vector<std::string> nodes;
  std::vector<std::int64_t> exit_status;
  std::array<std::vector<double>, kRunResultCount> by_run;
  std::array<std::vector<double>, kNodeResults.size()> by_node;  // by run, then by node
  std::map<std::int64_t, std::string> messages;
};

/// The parameters of a sweep.
struct SweepInputs {
  std::vector<std::string> paths;
  std::vector<std::string> units;
  std::vector<double> values;  // by run, then by parameter
  std::string solved_unit;     // empty unless the case has a `solve`
};

/// Writes and publishes the file, with the outcome's tables and attributes. Throws FileError.
Saved write_sweep(StagedFile& staged, const SweepInputs& inputs, const SweepResults& results,
                  const Outcome& outcome);

}  // namespace pipewave::io
