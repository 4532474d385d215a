#pragma once

#include <memory>
#include <vector>

#include "models/results/run_result.h"

namespace pipewave::solver {

/// Where a state lies in its step. Only a method whose steps are smooth shows more than their ends.
/// In a `survey`, which water hammer adds now and then, the flow of every pipe is up to date.
enum class Instant { step_end, step_middle, within_step, survey };

/// Follows a run, whatever its analysis, and adds to its result. It may read the plant, never
/// change it.
class Observer {
 public:
  virtual ~Observer() = default;

  /// The plant is as at `time`. Water hammer keeps only devices and probes up to date at every
  /// step.
  virtual void see(double /*time*/, Instant /*instant*/) {}
  /// The plant's present state stands for this many seconds of an integral over the run.
  virtual void count(double /*seconds*/) {}
  virtual void finish(RunResult& /*result*/) {}

  std::vector<Element> subjects;  // that water hammer must also keep up to date
  bool wants_surveys = false;
};

/// Several observers as one.
struct Observers final : Observer {
  void see(double time, Instant instant) override {
    for (const auto& member : members) member->see(time, instant);
  }
  void count(double seconds) override {
    for (const auto& member : members) member->count(seconds);
  }
  void finish(RunResult& result) override {
    for (const auto& member : members) member->finish(result);
  }

  std::vector<std::unique_ptr<Observer>> members;
};

}  // namespace pipewave::solver
