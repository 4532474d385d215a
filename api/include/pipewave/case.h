// Load a case, change it and run it:
//
//   const auto study = pipewave::Case::load("main.yaml").with("events.0.over", "8 s");
//   const pipewave::Summary summary = study.run({.output = "slow.h5"});
//
// Nothing here prints. A call that can give no result throws pipewave::Error.
#pragma once

#include <pipewave/error.h>
#include <pipewave/results.h>
#include <pipewave/summary.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

namespace pipewave {

/// Hears each warning as soon as it is known, even if the call then throws.
using WarningHandler = std::function<void(const std::string&)>;

struct RunOptions {
  /// The HDF5 file to write. If empty: the case file's name with `.h5`, in the current folder.
  std::filesystem::path output;
  /// The most threads that the run may use; 0 leaves the choice to it.
  int threads = 0;
  /// Called often, on the calling thread, with the share of a transient that is done. Returning
  /// false ends the run as `interrupted`.
  std::function<bool(double)> progress;
  WarningHandler warn;
};

/// A run whose results are in memory.
struct KeptRun {
  Summary summary;
  Results results;  ///< empty if the run was interrupted within its `solve`
};

/// A case file with any overrides. It never changes, is cheap to copy, and may be used from
/// several threads.
class Case {
 public:
  /// Reads the file. Its keys and values are judged later, by check() or run(), so that an
  /// override can complete it.
  [[nodiscard]] static Case load(const std::filesystem::path& file);

  /// A copy in which `path`, such as `links.main.diameter`, has a `value` written as in YAML.
  [[nodiscard]] Case with(const std::string& path, const std::string& value) const;
  /// The same, for `PATH=VALUE` as one text. An id in the path may hold "=" too.
  [[nodiscard]] Case with(const std::string& assignment) const;

  /// A copy under one of the case's `designs`, or under one of its scenarios, named or screened. A
  /// study applies the design first.
  [[nodiscard]] Case with_design(const std::string& name) const;
  [[nodiscard]] Case with_scenario(const std::string& name) const;

  /// Validates the case, solves its steady state and sizes the run. It writes nothing.
  /// Unless one has been chosen, it checks every design and scenario too.
  [[nodiscard]] Summary check(const WarningHandler& warn = {}) const;

  /// Finds what the case's `solve` asks for, runs the case and writes its results.
  /// Only a complete run replaces an earlier file: one that
  /// is interrupted, or fails after its start, saves its rows beside it. See Summary::status.
  [[nodiscard]] Summary run(const RunOptions& options = {}) const;
  /// The same run, with no file. All rows are held in memory, so choose them with `output`.
  [[nodiscard]] KeptRun run_in_memory(const RunOptions& options = {}) const;

 private:
  friend class Study;
  friend class Sweep;
  struct Source;
  explicit Case(std::shared_ptr<const Source> source);

  std::shared_ptr<const Source> source_;
};

}  // namespace pipewave
