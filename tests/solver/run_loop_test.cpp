// What every analysis owes to the one loop and its observers.
#include <gmock/gmock.h>

#include <cmath>

#include "solver/simulate.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

constexpr Element kStore{Element::Kind::node, 1};

/// A pump fills a tank, from which a valve that is too small feeds a town.
const std::string kSupply = R"(
nodes:
  well: {type: reservoir, head: 10}
  store: {type: tank, elevation: 30, area: 2, level: 1, max_level: 50}
  outlet: {}
  inlet: {}
  town: {demand: 0.02, leak: 1e-5}
links:
  pump: {type: pump, from: well, to: outlet, duty: {flow: 0.05, head: 25}}
  rising: {from: outlet, to: store}
  falling: {from: store, to: inlet}
  meter: {type: flow_control_valve, from: inlet, to: town, diameter: 0.2, setting: 0.015}
defaults: {pipe: {length: 500, diameter: 0.25, friction_factor: 0.02, wave_speed: 1000}}
limits: {max_velocity: 5}
)";

class EveryAnalysis : public ::testing::TestWithParam<const char*> {
 protected:
  static Model model(std::vector<std::string> changes = {}) {
    changes.insert(changes.begin(),
                   {"analysis.duration=60", std::string("analysis.type=") + GetParam()});
    return model_of(kSupply, changes);
  }

  NoRows rows_;
};

TEST_P(EveryAnalysis, RunsFromCopiesOfOneStartAreThoseFromTheirOwn) {
  const Model drawn = model();
  const Network network = lay_out(drawn);
  const solver::Start start(network, drawn.numerics);
  const double unit = drawn.analysis.transient() ? 0.025 : 10;
  for (const Numerics& numerics : {Numerics{unit, 0.1, 1e-4}, Numerics{2 * unit, 0, 1e-8}}) {
    const RunResult shared = solver::Start(start).march(numerics, rows_);
    const RunResult own = solver::simulate(network, numerics, rows_);
    ASSERT_EQ(shared.status, Status::complete) << shared.failure;
    EXPECT_GT(shared.heads[kStore.index].highest, 31.5);
    EXPECT_EQ(shared.warnings, own.warnings);
    EXPECT_EQ(shared.steps, own.steps);
    for (std::size_t node = 0; node < own.heads.size(); ++node)
      EXPECT_EQ(shared.heads[node].highest, own.heads[node].highest);
  }
}

TEST_P(EveryAnalysis, StopsOnAConditionWithARowAndTheSignalsOfThatTime) {
  const Model drawn = model({"analysis.stop_when={node: store, level_above: 1.3}"});
  const RunResult result = solver::simulate(lay_out(drawn), drawn.numerics, rows_,
                                            {.signals = {{kStore, Quantity::level}}});
  EXPECT_NEAR(result.finals.at(0), 1.31, 0.0101);
  const Simulation run(drawn);
  EXPECT_EQ(run.time.back(), result.end_time);
  EXPECT_EQ(run.last("tank_level", "store"), result.finals.at(0));
  EXPECT_NEAR(run.cell("ranges", "max", "store"), result.finals.at(0), 1e-9);
}

TEST_P(EveryAnalysis, AnInterruptedRunStillHasItsRangesAndItsVerdict) {
  const Model drawn = model({"analysis.duration=1e5"});
  const RunResult result = solver::simulate(lay_out(drawn), drawn.numerics, rows_,
                                            {.progress = [](double) { return false; }});
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_LT(result.end_time, 1e5);
  EXPECT_EQ(result.ranges.size(), 2);
  EXPECT_GE(result.verdict.margins.at(0).reached,
            std::abs(result.pipes.at(0).velocity) * (1 - 1e-9));
}

INSTANTIATE_TEST_SUITE_P(Loop, EveryAnalysis,
                         ::testing::Values("water_hammer", "rigid_column", "extended_period"));

}  // namespace
}  // namespace pipewave::testing
