// Parts that are shut in, and demands that a valve holds back.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/errors.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const std::string kLocked = R"(
defaults: {pipe: {length: 1000, diameter: 0.2, friction_factor: 0.02, wave_speed: 1000}}
nodes: {lake: {type: reservoir, head: 50}, near: {}, far: {initial_pressure: 120 m, elevation: 5}}
links:
  gate: {type: valve, from: lake, to: near, diameter: 0.2, loss: 2, opening: 0}
  main: {from: near, to: far}
)";
const double kArea = std::numbers::pi / 100;

TEST(ShutIn, APartStartsAtItsInitialPressureInEveryAnalysis) {
  for (const std::string analysis :
       {"{type: steady}", "{type: water_hammer, duration: 5}", "{type: rigid_column, duration: 5}",
        "{type: rigid_column, duration: 5, start: rest}",
        "{type: extended_period, duration: 2 h}"}) {
    const Simulation run(kLocked, {"analysis=" + analysis});
    EXPECT_NEAR(run.first("head", "near"), 125, 1e-9) << analysis;
    EXPECT_LT(run.drift("head"), 1e-9) << analysis;
    EXPECT_EQ(run.warnings(), "") << analysis;
  }
}

TEST(ShutIn, ACheckValveHoldsAHigherPressureButNotALowerOne) {
  const std::string check =
      "links.gate={type: check_valve, from: lake, to: near, diameter: 0.2, loss: 2}";
  EXPECT_NEAR(Simulation(kLocked, {check}).first("head", "near"), 125, 1e-9);
  const Simulation low(kLocked, {check, "nodes.far.initial_pressure=10 m"});
  EXPECT_NEAR(low.first("head", "far"), 50, 1e-6);
  EXPECT_THAT(low.warnings(), HasSubstr("initial_pressure is not met at \"far\""));
}

TEST(ShutIn, OfTwoPressuresInOnePartTheFirstHoldsAndTheOtherIsNamed) {
  const Simulation run(kLocked, {"nodes.near.initial_pressure=80 m"});
  EXPECT_NEAR(run.first("head", "far"), 80, 1e-9);
  EXPECT_THAT(run.warnings(), HasSubstr("not met at \"far\""));
}

// The pipe stores gAL/a² for each metre, so √p falls evenly.
TEST(ShutIn, ALeakEmptiesTheLinePackButHasNoSteadyState) {
  const Simulation run(kLocked,
                       {"nodes.far.leak=1e-6", "analysis={type: water_hammer, duration: 300}"});
  const double root =
      std::sqrt(120) - 1e-6 * std::sqrt(2 * kGravity) * 300 / (2 * kGravity * kArea * 1e-3);
  EXPECT_NEAR(run.last("head", "far"), 5 + root * root, 0.2);
  EXPECT_THAT([] { Simulation(kLocked, {"nodes.far.leak=1e-6"}); },
              ThrowsMessage<SolveError>(HasSubstr("is shut in")));
}

TEST(ShutIn, WaterTrappedByTwoSeatsKeepsAHeadThatTheOrderOfNodesDoesNotChange) {
  const std::string rest = R"(
defaults: {pipe: {length: 400, diameter: 0.3, roughness: 0.1 mm}}
links:
  pump: {type: pump, from: sump, to: a, duty: {flow: 0.09, head: 65}}
  first: {from: a, to: b}
  check: {type: check_valve, from: b, to: c, diameter: 0.3, loss: 2}
  second: {from: c, to: top}
events: [{at: 1, link: pump, action: trip}]
analysis: {type: rigid_column, duration: 60}
)";
  const std::string ends = "sump: {type: reservoir, head: 3}, top: {type: reservoir, head: 60}}";
  const Simulation forth("nodes: {a: {}, b: {}, c: {}, " + ends + rest);
  const Simulation back("nodes: {c: {}, b: {}, a: {}, " + ends + rest);
  for (const char* node : {"a", "b"}) {
    EXPECT_NEAR(forth.last("head", node), back.last("head", node), 1e-3) << node;
    EXPECT_NEAR(forth.cell("extremes", "head_min", node), back.cell("extremes", "head_min", node),
                1e-3);
  }
}

const std::string kStreet = R"(
defaults: {pipe: {length: 500, diameter: 0.2, friction_factor: 0.02, wave_speed: 1000}}
nodes:
  lake: {type: reservoir, head: 60}
  before: {}
  low: {demand: 0.005}
  high: {demand: 0.005, elevation: 20}
links:
  feed: {from: lake, to: before}
  limiter: {type: flow_control_valve, from: before, to: low, diameter: 0.2, loss: 2, setting: 0.008}
  street: {from: low, to: high}
)";

TEST(Rationing, AValvePassesItsSettingAndTheHighestDemandGoesShort) {
  for (const std::string analysis :
       {"{type: steady}", "{type: water_hammer, duration: 5}", "{type: rigid_column, duration: 5}",
        "{type: extended_period, duration: 2 h}"}) {
    const Simulation run(kStreet, {"analysis=" + analysis});
    EXPECT_NEAR(run.last("flow", "limiter"), 0.008, 1e-9) << analysis;
    EXPECT_NEAR(run.last("flow", "street"), 0.003, 1e-9) << analysis;
    EXPECT_LT(run.drift("head"), 1e-6) << analysis;
    EXPECT_THAT(run.warnings(), HasSubstr("\"limiter\" does not meet the demand")) << analysis;
    EXPECT_THAT(run.warnings(), HasSubstr("0.002 m3/s goes unmet at \"high\"")) << analysis;
  }
}

TEST(Rationing, BeginsAndEndsWithinARigidColumn) {
  for (const std::string stroke : {"", ", stroke_time: 10"}) {
    const Simulation run(kStreet, {"nodes.high.demand=0.001",
                                   "links.limiter={type: flow_control_valve, from: before, to: "
                                   "low, diameter: 0.2, loss: 2, setting: 0.008" +
                                       stroke + "}",
                                   "events=[{at: 10, node: high, demand: [[0, 0.001], [50, 0.006], "
                                   "[200, 0.006], [250, 0.001]]}]",
                                   "analysis={type: rigid_column, duration: 400}"});
    EXPECT_NEAR(run.at("flow", "limiter", 200), 0.008, 1e-5) << stroke;
    EXPECT_NEAR(run.last("flow", "limiter"), 0.006, 1e-8) << stroke;
    EXPECT_THAT(run.warnings(), HasSubstr("\"limiter\" does not meet the demand")) << stroke;
  }
}

}  // namespace
}  // namespace pipewave::testing
