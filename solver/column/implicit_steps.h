#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "solver/checks/quick_changes.h"
#include "solver/plant/plant_circuit.h"
#include "solver/run/timeline.h"

namespace pipewave::solver {

/// The length of each step of a crossing, in seconds.
[[nodiscard]] double crossing_step(const Analysis& analysis);

/// Carries a plant across a discontinuity by a few tiny implicit steps.
///
/// The first takes the impulse: flows jump onto continuity with the least Σ I·ΔQ², and modes
/// switch under the heads of that impulse. A later one, in which nothing switches, leaves a
/// consistent state for the integrator.
class ImplicitSteps {
 public:
  ImplicitSteps(Plant& plant, Timeline& timeline, Journal& journal);

  /// Fires what is due, and logs every switch as at `time`. Calls `before_step` before each step,
  /// and returns the time reached. Throws SolveError.
  double cross(double time, const std::function<void()>& before_step);
  /// Strides on, at most to `limit`, while heads move as fast as only an impulse does. Returns the
  /// time reached.
  double outlast_impulse(double time, double limit);
  /// Takes one step of any length, in which no event may be due. False if anything has switched, so
  /// that its heads are those of an impulse. Throws SolveError.
  bool stride(double time, double length);
  [[nodiscard]] double step() const { return step_; }
  void write() const { quick_changes_.write(journal_); }

 private:
  void check_progress(double time);
  void judge_impulse(double time, const std::vector<double>& flows,
                     const std::vector<double>& heads);

  Plant& plant_;
  Timeline& timeline_;
  Journal& journal_;
  PlantCircuit circuit_;
  QuickChanges quick_changes_;
  double step_;
  std::vector<Modes> before_;
  std::vector<Element> recent_;  // what has switched since `recent_from_`
  double recent_from_ = 0;
};

/// Finds the heads under which the water in every pipe is at rest, and about to move.
void start_from_rest(Plant& plant, Journal& journal);

}  // namespace pipewave::solver
