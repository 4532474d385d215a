// Run a case's `sweep` section:
//
//   const pipewave::SweepSummary summary =
//   pipewave::Sweep(pipewave::Case::load("study.yaml")).run();
//
// Nothing here prints. A call that can give no result throws pipewave::Error.
#pragma once

#include <pipewave/case.h>

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace pipewave {

/// The runs that are still to do, for a program that has them done elsewhere. Call it from one
/// thread at a time.
class SweepQueue {
 public:
  virtual ~SweepQueue() = default;
  /// Nothing once all have been handed out, or the sweep is interrupted.
  virtual std::optional<std::size_t> take() = 0;
  /// Stores what Sweep::compute() gave.
  virtual void deliver(const std::string& record) = 0;
  /// Reports progress. False once the sweep is interrupted.
  virtual bool keep_going() = 0;
};

struct SweepOptions {
  /// The HDF5 file to write. If empty: the case file's name with `.h5`, in the current folder.
  std::filesystem::path output;
  /// Runs at a time; 0 is one for each core. The results do not depend on it.
  int threads = 0;
  /// Keep the runs that an earlier sweep of the same case to the same output has done.
  bool resume = false;
  /// Called often, on the calling thread, with the share that is done. Returning false interrupts.
  std::function<bool(double)> progress;
  /// In place of the threads: has the queue's runs done, and returns when none is outstanding.
  std::function<void(SweepQueue&)> dispatcher;
};

struct SweepSummary {
  bool interrupted = false;
  std::filesystem::path file;
  std::size_t runs = 0;
  std::size_t done = 0;      ///< failed ones included
  std::size_t resumed = 0;   ///< of those, done earlier
  std::size_t failed = 0;    ///< with bad input, or in the solver
  std::size_t exceeded = 0;  ///< past their limits
  std::string text;          ///< the worst runs and the spread, for the screen
};

/// It never changes, is cheap to copy, and may be used from several threads.
class Sweep {
 public:
  /// Checks the section and its paths, and that the results fit in memory.
  explicit Sweep(const Case& base);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::vector<std::string> paths() const;
  /// A run's value for each path, in SI; for one that is no quantity, its place in its list.
  [[nodiscard]] std::vector<double> values(std::size_t run) const;
  /// The same for two sweeps of the same files, overrides and release.
  [[nodiscard]] const std::string& fingerprint() const;

  /// Does the runs and writes their results. A run that fails is recorded, and the rest go on.
  [[nodiscard]] SweepSummary run(const SweepOptions& options = {}) const;
  /// Does one run, for SweepQueue::deliver(). Empty if `keep_going` returned false on the way.
  [[nodiscard]] std::string compute(std::size_t run,
                                    const std::function<bool()>& keep_going = {}) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace pipewave
