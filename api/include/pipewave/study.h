// Run every design of a case under every scenario:
//
//   const pipewave::StudySummary summary =
//   pipewave::Study(pipewave::Case::load("main.yaml")).run(); const auto worst =
//   pipewave::Results::open(summary.file, "worst/vessel");
//
// Nothing here prints. A call that can give no result throws pipewave::Error.
#pragma once

#include <pipewave/sweep.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace pipewave {

/// A study is run, resumed and handed out as a sweep is.
using StudyOptions = SweepOptions;
using StudySummary = SweepSummary;

/// It never changes, is cheap to copy, and may be used from several threads.
class Study {
 public:
  /// Checks every design under every scenario, and finds the scenarios of the screens.
  explicit Study(const Case& base);

  [[nodiscard]] std::vector<std::string> designs() const;
  /// The named ones, and then those screened ones that are not idle.
  [[nodiscard]] std::vector<std::string> scenarios() const;
  /// The runs are numbered by design, and within that by scenario.
  [[nodiscard]] std::size_t size() const;
  /// The same for two studies of the same files, overrides and release.
  [[nodiscard]] const std::string& fingerprint() const;

  /// Does the runs and writes their results. A run that fails is recorded, and the rest go on.
  [[nodiscard]] StudySummary run(const StudyOptions& options = {}) const;
  /// Does one run, for SweepQueue::deliver(). Empty if `keep_going` returned false on the way.
  [[nodiscard]] std::string compute(std::size_t run,
                                    const std::function<bool()>& keep_going = {}) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace pipewave
