#include "solver/start.h"

#include <optional>
#include <utility>

#include "solver/checks/gas_checks.h"
#include "solver/column/column.h"
#include "solver/hammer/grid/grid.h"
#include "solver/hammer/hammer.h"
#include "solver/observers/first_state.h"
#include "solver/observers/observers.h"
#include "solver/period/extended.h"
#include "solver/plant/idle.h"
#include "solver/plant/rationing.h"
#include "solver/run/loop.h"
#include "solver/steady/steady.h"

namespace pipewave::solver {

using Type = Analysis::Type;

struct Start::State {
  State(const Network& network, const Numerics& given)
      : numerics(given), journal(network), plant(network) {
    period.emplace(plant, journal, numerics);
    period->start();
    if (network.analysis.type != Type::extended_period) {
      period->warn();
      period.reset();
    }
    check_gas_lines(plant);
    plant.start(journal);
    plant.fill_rigid_pipes();
    warn_of_boiling_start(plant, journal);
    judge_gas(plant, journal);
    describe_first_state(plant, result);
    if (network.analysis.type == Type::rigid_column) ration_ahead(plant);
  }
  State(const State& other)
      : numerics(other.numerics),
        journal(other.journal),
        plant(other.plant),
        result(other.result) {}

  [[nodiscard]] std::unique_ptr<Method> own_method(const Run& run, const RunControl& control) {
    const Type type = plant.network.analysis.type;
    if (type == Type::water_hammer) return water_hammer(run, control);
    if (type == Type::rigid_column) return rigid_column(run);
    return period ? extended_period(run, *period) : steady_state(run);
  }

  Numerics numerics;
  Journal journal;
  Plant plant;
  std::optional<Period> period;  // of an extended period, which goes on from it
  RunResult result;
};

Start::Start(const Network& network, const Numerics& numerics)
    : state_(std::make_unique<State>(network, numerics)) {}

// The start of an extended period is one link of its chain of steady states, so it is solved again.
Start::Start(const Start& other)
    : state_(other.state_->period
                 ? std::make_unique<State>(other.state_->plant.network, other.state_->numerics)
                 : std::make_unique<State>(*other.state_)) {}

Start::Start(Start&& other) noexcept = default;
Start::~Start() = default;

RunResult Start::march(const Numerics& numerics, Recorder& recorder, const RunControl& control,
                       const MakeMethod& make_method) && {
  const std::unique_ptr<State> state = std::move(state_);
  Timeline timeline(state->plant, state->journal);
  Rows rows(state->plant, recorder, !control.extremes_only);
  Observers observers = control.extremes_only
                            ? Observers()
                            : observers_for(state->plant, state->journal, control.check_only);
  const Run run{state->plant, state->journal, timeline, rows, observers, numerics};
  const std::unique_ptr<Method> method =
      make_method ? make_method(run) : state->own_method(run, control);
  run_loop(run, *method, control, state->result);
  state->journal.write(state->result);
  return std::move(state->result);
}

bool Start::is_idle(const Event& event) const { return solver::is_idle(state_->plant, event); }

double Start::step_for(const Numerics& numerics) const {
  return make_grid(state_->plant, numerics).step;
}

}  // namespace pipewave::solver
