// Patterns, controls and rules. Fixed flows make every expected level a matter of arithmetic.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "models/errors.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// The supply raises the tower by 1 m an hour, and the town's base demand lowers it by 0.5 m.
const std::string kTown = R"(
defaults: {pipe: {length: 500, diameter: 0.3, hazen_williams: 120, wave_speed: 1000}}
patterns: {day: [1, 3]}
nodes:
  source: {type: reservoir, head: 100}
  town: {demand: 5 L/s}
  tower: {type: tank, elevation: 30, area: 36, level: 2, max_level: 5}
links:
  supply: {type: flow_control_valve, from: source, to: town, diameter: 0.2, setting: 10 L/s}
  riser: {from: town, to: tower}
analysis: {type: extended_period, duration: 4 h}
)";

TEST(Period, APatternScalesEachDemandAndRepeats) {
  const Simulation run(kTown, {"nodes.town.pattern=day"});
  EXPECT_THAT(run.time, ElementsAre(0, 3600, 7200, 10800, 14400));
  EXPECT_NEAR(run.at("tank_level", "tower", 3600), 2.5, 1e-9);
  EXPECT_NEAR(run.last("tank_level", "tower"), 2, 1e-9);
  const Simulation mixed(kTown,
                         {"nodes.town={demands: [{demand: 1 L/s, pattern: day}, {demand: 2 L/s}]}",
                          "demand_multiplier=2", "times.pattern_start=1 h"});
  EXPECT_NEAR(mixed.first("flow", "riser"), 0, 1e-12);
  EXPECT_NEAR(mixed.at("flow", "riser", 3600), 0.004, 1e-12);
}

TEST(Period, ControlsActAtTheirLevelsTimesAndClockTimes) {
  const Simulation run(kTown, {"times.start_clock=23 h", R"(controls=[
    {when: {node: tower, level_above: 2.25}, link: supply, status: closed},
    {at: 5000, link: supply, setting: 5 L/s}, {clock: 2 h, link: supply, setting: 0}])"});
  EXPECT_THAT(run.events("supply", "status"), ElementsAre(1800));
  EXPECT_THAT(run.events("supply", "setting"), ElementsAre(5000, 10800));
  EXPECT_NEAR(run.last("tank_level", "tower"), 2.25 - 0.5 * 3200 / 3600 - 0.5, 1e-9);
}

const std::string kFilling = R"(
nodes: {in: {demand: -0.01}, tank: {type: tank, area: 10, level: 1, max_level: 9}}
links: {feed: {from: in, to: tank, length: 10, diameter: 0.2, friction_factor: 0.02}}
analysis: {type: extended_period, duration: 2 h}
)";

TEST(Period, AnEventOnALevelEndsTheStepThere) {
  const Simulation run(kFilling,
                       {"events=[{when: {node: tank, level_above: 2.2345}, node: in, demand: 0}]"});
  EXPECT_NEAR(run.last("tank_level", "tank"), 2.2345, 1e-3);
}

TEST(Period, ARigidColumnSaysThatItHoldsPatterns) {
  const Simulation run(
      kFilling, {"analysis.type=rigid_column", "patterns={p: [1, 2]}", "nodes.in.pattern=p"});
  EXPECT_THAT(run.warnings(), ::testing::HasSubstr("only the start"));
}

TEST(Period, APressureControlActsOnTheSolvedState) {
  const Simulation run(
      kTown,
      {"analysis={type: steady}",
       "controls=[{when: {node: town, pressure_above: 3 bar}, link: supply, status: closed}]"});
  EXPECT_EQ(run.first("flow", "supply"), 0);
}

TEST(Period, RulesActAtTheirOwnStepByPriority) {
  const Simulation run(kTown, {R"(rules={
    low: {if: [{node: tower, level: 2.12, is: above}], then: [{link: supply, setting: 7 L/s}]},
    high: {priority: 2, if: [{any: [{time: 10 h}, {node: tower, level: 2.12, is: at_least}]}, {link: supply, status: active}],
           then: [{link: supply, setting: 5 L/s}]}})"});
  // The level passes 2.12 m at 864 s, and the rules are tested every 360 s.
  EXPECT_THAT(run.events("supply", "setting"), ElementsAre(1080));
  EXPECT_NEAR(run.last("tank_level", "tower"), 2.15, 1e-9);
}

TEST(Period, AFullTankTakesNoMoreUnderEitherConvention) {
  for (const std::string conventions : {"pipewave", "epanet"}) {
    const Simulation run(kTown, {"conventions=" + conventions, "analysis.duration=8 h"});
    EXPECT_THAT(run.events("tower", "full"), ElementsAre(21600)) << conventions;
    EXPECT_NEAR(run.last("flow", "riser"), 0, 1e-12);
    EXPECT_NEAR(run.last("tank_level", "tower"), 5, 1e-9);
  }
}

TEST(Period, NamesTheDemandsThatAreCutOffAndGoesOn) {
  const Simulation run(kTown, {"links.supply.status=closed", "analysis.duration=8 h",
                               "events=[{at: 6 h, link: supply, status: open}]"});
  EXPECT_EQ(run.outcome.status, Status::complete);
  EXPECT_THAT(run.warnings(), HasSubstr("demand at \"town\", first at t = 14400 s"));
  EXPECT_NEAR(run.last("tank_level", "tower"), 1, 1e-9);
}

TEST(Period, ATransientStartsFromAnyHourAndStaysStill) {
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    for (const std::string hour : {"1.5 h", "7 h"}) {
      const Simulation run(kTown, {"conventions=epanet", "analysis={duration: 2, type: " + type +
                                                             ", start_at: " + hour + "}"});
      EXPECT_NEAR(run.first("tank_level", "tower"), hour == "7 h" ? 5 : 2.75, 1e-9);
      EXPECT_LT(run.drift("head"), 1e-3) << type << hour;
    }
  }
}

const std::string kTap = R"(
nodes:
  source: {type: reservoir, head: 16}
  tap: {}
links:
  main: {from: source, to: tap, length: 100, diameter: 0.3, friction_factor: 0, wave_speed: 1000}
)";

TEST(Outflows, FollowTheirPowersOfThePressureInEveryAnalysis) {
  struct Row {
    std::vector<std::string> keys;
    double at_16_m;
    double at_9_m;
  };
  const Row laws[] = {
      {{"nodes.tap.emitter={flow: 0.01, pressure: 1 m, exponent: 0.75}"},
       0.08,
       0.01 * std::pow(9, 0.75)},
      {{"nodes.tap.emitter={flow: 0.01, pressure: 1 m}"}, 0.04, 0.03},
      {{"nodes.tap.leak_growth=1e-4"},
       1e-4 * 64 * std::sqrt(2 * kGravity),
       1e-4 * 27 * std::sqrt(2 * kGravity)},
      {{"nodes.tap.demand=0.1", "pressure_driven={min_pressure: 7 m, full_pressure: 43 m}"},
       0.05,
       0.1 * std::sqrt(2.0 / 36)},
      {{"nodes.tap.demand=0.1", "pressure_driven={full_pressure: 10 m}"},
       0.1,
       0.1 * std::sqrt(0.9)}};
  for (const auto& [keys, before, after] : laws) {
    EXPECT_NEAR(Simulation(kTap, keys).first("outflow", "tap"), before, 1e-9) << keys.back();
    for (const std::string type : {"rigid_column", "water_hammer"}) {
      std::vector<std::string> changes = keys;
      changes.insert(changes.end(),
                     {"analysis={duration: 400, type: " + type + "}", "links.main.wave_speed=100",
                      "events=[{at: 1, node: source, head: 9, over: 100}]"});
      const Simulation run(kTap, changes);
      EXPECT_NEAR(run.last("flow", "main"), after, 1e-5) << keys[0] << type;
      EXPECT_NEAR(run.last("outflow", "tap"), after, 1e-5) << keys[0] << type;
    }
  }
  EXPECT_EQ(Simulation(kTap, {"nodes.tap={demand: 0.1, elevation: 20}",
                              "pressure_driven={full_pressure: 10 m}"})
                .first("outflow", "tap"),
            0);
}

TEST(ConstantPowerPump, KeepsItsPowerAndHasAFiniteShutOffHead) {
  const std::string station = R"(
nodes:
  well: {type: reservoir, head: 0}
  flange: {}
  top: {type: reservoir, head: 40}
links:
  pump: {type: pump, from: well, to: flange, power: 20 kW}
  gate: {type: valve, from: flange, to: top, diameter: 0.2, loss: 20}
)";
  const Simulation run(station, {"events=[{at: 1, link: gate, opening: 0, over: 10}]",
                                 "analysis={type: water_hammer, duration: 12}"});
  for (const double time : {0.0, 3.0}) {
    EXPECT_NEAR(1000 * kGravity * run.at("flow", "pump", time) * run.at("head", "flange", time),
                20e3, 1e-3);
  }
  EXPECT_NEAR(run.max("head", "flange"), 2 * run.first("head", "flange"), 0.01);
}

TEST(Period, MistakesInRulesAndPatternsAreNamed) {
  const auto refuses = [](const std::string& change, const std::string& cause) {
    EXPECT_THAT([&] { Simulation(kTown, {change}); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refuses("nodes.town.pattern=dya", "\"dya\" is not among the patterns");
  refuses("controls=[{at: 0, link: riser, speed: 1}]",
          "speed is not something that pipe \"riser\" has");
  refuses("controls=[{at: 0, link: supply, setting: 2 bar}]", "a flow");
  refuses("rules={r: {if: [{node: town, fill_time: 1 h}], then: [{link: riser, status: open}]}}",
          "needs a tank");
  refuses("analysis.tolerance=1e-4", "has no effect");
}

}  // namespace
}  // namespace pipewave::testing
