#pragma once

#include "models/network/numerics.h"
#include "solver/run/observer.h"
#include "solver/run/rows.h"
#include "solver/run/timeline.h"

namespace pipewave::solver {

/// What a method works on. The plant is in its starting state.
struct Run {
  Plant& plant;
  Journal& journal;
  Timeline& timeline;
  Rows& rows;
  Observers& observers;
  const Numerics& numerics;
};

/// One way to take a plant through time. The run loop does all that the ways share.
class Method {
 public:
  virtual ~Method() = default;

  [[nodiscard]] virtual double expected_rows() const = 0;
  [[nodiscard]] virtual double time() const = 0;
  /// 1 at the end of the run.
  [[nodiscard]] virtual double share_done() const = 0;
  [[nodiscard]] virtual std::size_t steps_between_reports() const { return 1; }

  /// Takes one step: fires its events, shows it to the observers, and records the rows that fall
  /// in it. Throws SolveError.
  virtual void advance() = 0;
  /// Brings an element of the plant up to date, if the method keeps its state elsewhere.
  virtual void show(Element /*element*/) {}
  /// Called after the last step, unless that failed. Throws SolveError.
  virtual void conclude() {}
  /// Records a row of the present state.
  virtual void record() = 0;
  /// Adds what only this method knows, whatever the status.
  virtual void finish(RunResult& /*result*/) {}
};

}  // namespace pipewave::solver
