#pragma once

#include <functional>
#include <memory>

#include "models/network/event.h"
#include "models/network/numerics.h"
#include "models/results/recorder.h"
#include "models/results/run_result.h"
#include "solver/run/control.h"

namespace pipewave::solver {

class Method;
struct Run;

using MakeMethod = std::function<std::unique_ptr<Method>(const Run&)>;

/// A network's state at t = 0. Runs that differ only in their numerics may march from copies of
/// one.
class Start {
 public:
  /// The network must outlive it. The numerics give only the step of an extended period.
  Start(const Network& network, const Numerics& numerics);
  Start(const Start& other);
  Start(Start&& other) noexcept;
  ~Start();

  /// Runs the network's analysis, by its own method unless another is given.
  [[nodiscard]] RunResult march(const Numerics& numerics, Recorder& recorder,
                                const RunControl& control = {},
                                const MakeMethod& make_method = {}) &&;

  /// The step that water hammer would take. Throws as march() does.
  [[nodiscard]] double step_for(const Numerics& numerics) const;

  /// Whether a further event would do nothing to this state.
  [[nodiscard]] bool is_idle(const Event& event) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pipewave::solver
