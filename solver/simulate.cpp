#include "solver/simulate.h"

#include <utility>
#include <vector>

#include "models/results/rejoin.h"
#include "solver/accuracy/refinement.h"
#include "solver/checks/limits.h"
#include "solver/checks/pressure_range.h"

namespace pipewave::solver {

void judge(const Network& network, RunResult& result, bool by_limits) {
  std::vector<PipePressures> pipes;
  pipes.reserve(result.pipes.size());
  for (const PipeResult& pipe : result.pipes)
    pipes.push_back(pressures_along(network, result, pipe.link));
  find_pressure_range(network, pipes, result);
  if (by_limits) judge_limits(network, pipes, result);
}

RunResult simulate(const Network& network, const Numerics& numerics, Recorder& recorder,
                   const RunControl& control) {
  Start start(network, numerics);
  RunResult result = numerics.accuracy && !control.check_only
                         ? march_to_accuracy(network, start, numerics, recorder, control)
                         : std::move(start).march(numerics, recorder, control);
  if (network.drawn) rejoin(network, result);
  judge(network.as_drawn(), result,
        !control.check_only || network.analysis.type == Analysis::Type::steady);
  return result;
}

}  // namespace pipewave::solver
