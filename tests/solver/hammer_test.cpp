#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "models/errors.h"
#include "models/fluid/hydraulics.h"
#include "solver/simulate.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

const std::string kLine = R"(
nodes: {upper: {type: reservoir, head: 150}, gate: {}, lower: {type: reservoir, head: 0}}
links:
  main: {from: upper, to: gate, length: 900, diameter: 0.4, friction_factor: 0, wave_speed: 900}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.1}
events: [{at: 1, link: valve, opening: 0}]
analysis: {type: water_hammer, duration: 10, time_step: 10 ms}
)";
const double kJoukowsky = 900 * 0.1 / (kGravity * circle_area(0.4));

TEST(Hammer, InstantClosureRaisesHeadByJoukowsky) {
  const Simulation run(kLine + "output: {probes: {p: {link: main, distance: 304}}}");
  EXPECT_NEAR(run.at("head", "gate", 1), 150, 1e-9);
  EXPECT_NEAR(run.at("head", "gate", 2), 150 + kJoukowsky, 1e-9);
  EXPECT_NEAR(run.at("head", "gate", 8), 150 - kJoukowsky, 1e-9);
  EXPECT_NEAR(run.at("probe_head", "p", 2), 150 + kJoukowsky, 1e-9);
  EXPECT_NEAR(run.at("probe_flow", "p", 3), -0.1, 1e-12);
  EXPECT_NEAR(run.cell("extremes", "time_of_max", "gate"), 1.01, 1e-9);
  EXPECT_EQ(run.warnings(), "");
}

TEST(Hammer, LinearFallOfFlowGivesMichaudsPeak) {
  const Simulation run(R"(
nodes: {upper: {type: reservoir, head: 150}, end: {demand: 0.1}}
links: {main: {from: upper, to: end, length: 900, diameter: 0.4, friction_factor: 0, wave_speed: 900}}
events: [{at: 0, node: end, demand: 0, over: 7}]
analysis: {type: water_hammer, duration: 20, demands: fixed}
output: {interval: 20 s}
)");
  EXPECT_EQ(run.time.size(), 2);
  EXPECT_NEAR(run.cell("extremes", "head_max", "end"), 150 + kJoukowsky * 2 / 7, 1e-9);
}

TEST(Hammer, ErrorHalvesWithTheStep) {
  const auto head = [](double step) {
    return Simulation(kLine, {"links.main.friction_factor=0.03", "events.0.over=3",
                              "events.0.exponent=2", "analysis.time_step=" + std::to_string(step)})
        .at("head", "gate", 7.2);
  };
  const double coarse = head(0.04) - head(0.02);
  const double middle = head(0.02) - head(0.01);
  const double fine = head(0.01) - head(0.005);
  EXPECT_NEAR(std::log2(coarse / middle), 1, 0.1);
  EXPECT_NEAR(std::log2(middle / fine), 1, 0.05);
}

TEST(Hammer, RandomLoopedNetworksStayStillWithNoEvent) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Simulation run(
        random_network(seed, {.junctions = 20, .events = false}) +
            "analysis: {type: water_hammer, duration: 5}",
        {seed % 2 == 0 ? "analysis.friction=steady" : "analysis.friction=quasi_steady"});
    ASSERT_EQ(run.outcome.status, Status::complete) << run.outcome.failure;
    ASSERT_LT(run.drift("head"), 1e-7) << seed;
    ASSERT_LT(run.drift("flow"), 1e-7) << seed;
  }
}

// The steady tolerance leaves up to 1e-7 m³/s circling in a still loop, and a closure shows it.
TEST(Hammer, ReversingLinksAndRenamingNodesChangesNothing) {
  const std::string analysis = "analysis: {type: water_hammer, duration: 3, time_step: 10 ms}";
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Simulation run(random_network(seed) + analysis);
    const Simulation mirror(random_network(seed, {.reversed = true, .prefix = "узел "}) + analysis);
    for (int node = 0; node < 14; ++node) {
      const std::string number = std::to_string(node);
      ASSERT_LT(largest_difference(run.series("head", "n" + number),
                                   mirror.series("head", "узел " + number)),
                2e-4)
          << seed;
    }
  }
}

TEST(Hammer, WaterThatEntersIsStoredByCompression) {
  // With the valve shut and the waves gone, the pipe holds g·A·L·ΔH/a² more than it did.
  const Simulation run(R"(
nodes: {upper: {type: reservoir, head: 50}, a: {}, b: {}}
links:
  feed: {type: valve, from: upper, to: a, diameter: 0.02, loss: 1}
  main: {from: a, to: b, length: 900, diameter: 0.4, friction_factor: 0.02, wave_speed: 900}
events: [{at: 0, node: upper, head: 90, over: 5}]
analysis: {type: water_hammer, duration: 60, time_step: 10 ms}
)");
  EXPECT_NEAR(run.integral("flow", "feed") / (kGravity * circle_area(0.4) * 40 / 900), 1, 2e-3);
}

TEST(Hammer, ShortPipeIsLumpedAndDoesNotSetTheStep) {
  const Simulation run(R"(
defaults: {pipe: {diameter: 0.4, friction_factor: 0, wave_speed: 900}}
nodes: {upper: {type: reservoir, head: 150}, a: {}, end: {demand: 0.1}}
links: {main: {from: upper, to: a, length: 900}, spool: {from: a, to: end, length: 0.2}}
events: [{at: 0, node: end, demand: 0, over: 7}]
analysis: {type: water_hammer, duration: 20, demands: fixed}
)");
  EXPECT_GT(run.attribute("time_step"), 5e-3);
  EXPECT_EQ(run.cell("pipes", "reaches", "spool"), 0);
  EXPECT_THAT(run.notes(), ContainsRegex("lumped.*spool"));
  EXPECT_NEAR(run.cell("extremes", "head_max", "end"), 150 + kJoukowsky * 2 / 7, 0.05);
}

TEST(Hammer, AdjustedWaveSpeedIsReported) {
  const Simulation run(kLine, {"links.main.length=930", "analysis.time_step=0.1"});
  EXPECT_DOUBLE_EQ(run.cell("pipes", "wave_speed_used", "main"), 930);
  EXPECT_THAT(run.notes(), HasSubstr("\"main\" +3.3 %"));
}

TEST(Hammer, InterpolatedPipeKeepsItsWaveSpeedAndPeriod) {
  const Simulation run(kLine, {"links.main.length=904.5", "analysis.wave_speed_tolerance=0"});
  EXPECT_NEAR(run.at("head", "gate", 2), 150 + kJoukowsky, 1e-9);
  // The front leaves at 1.005 s on average, and crosses the initial head after 2L/a.
  EXPECT_NEAR(run.at("head", "gate", 1.005 + 2 * 1.005), 150, 1e-6);
}

TEST(Hammer, QuasiSteadyFrictionEndsInTheSteadyState) {
  const std::string text = R"(
nodes: {a: {type: reservoir, head: 10}, b: {type: reservoir, head: 10}}
links: {x: {from: a, to: b, length: 100, diameter: 0.02, roughness: 0.01 mm, wave_speed: 1000}}
)";
  for (const std::string head : {"10.02", "10.15", "13", "90"}) {  // laminar, between, turbulent
    const double steady = Simulation(text, {"nodes.a.head=" + head}).first("flow", "x");
    const Simulation run(
        text + "events: [{at: 0, node: a, over: 1, head: " + head + "}]\n" +
        "analysis: {type: water_hammer, duration: 150, time_step: 10 ms, friction: quasi_steady}\n"
        "output: {interval: 150}");
    EXPECT_NEAR(run.last("flow", "x") / steady, 1, 5e-4) << head;
  }
}

TEST(Hammer, LaterEventTakesOverFromTheValueReached) {
  const Simulation run(kLine, {"events=[{at: 1, link: valve, opening: 0, over: 4}, "
                               "{at: 3, link: valve, opening: 1, over: 2}, "
                               "{at: 6, link: valve, opening: [[0, 1], [1, 0.2], [2, 0.6]]}]"});
  EXPECT_NEAR(run.at("valve_opening", "valve", 4), 0.75, 1e-12);
  EXPECT_NEAR(run.at("valve_opening", "valve", 7.5), 0.4, 1e-12);
  EXPECT_THAT(run.events("valve", "opening"), ::testing::ElementsAre(1, 3, 6));
}

TEST(Hammer, ClosingAPipeStopsItsFlowAtBothEnds) {
  const Simulation run(kLine, {"events=[{at: 1, link: main, status: closed}]"});
  EXPECT_NEAR(run.at("flow", "main", 1.5), 0, 1e-12);
  EXPECT_NEAR(run.at("flow_to", "main", 1.5), 0, 1e-12);
}

TEST(Hammer, ClosedValveStaysClosedAtTheStart) {
  const Simulation run(
      kLine,
      {"links.valve={type: valve, from: gate, to: lower, kv: 100, opening: 0}", "events.0.at=9"});
  EXPECT_EQ(run.max("flow", "valve"), 0);
  EXPECT_LT(run.drift("head"), 1e-9);
}

TEST(Hammer, DemandAtNegativePressureStaysFixed) {
  const Simulation run(kLine,
                       {"nodes.gate={elevation: 155, demand: 0.01}", "events.0.opening=0.99"});
  EXPECT_NEAR(run.last("flow_to", "main") - run.last("flow", "valve"), 0.01, 1e-12);
}

TEST(Hammer, VapourPressureWarnsWithPlaceAndTime) {
  EXPECT_THAT(Simulation(kLine, {"nodes.upper.head=40"}).warnings(),
              ContainsRegex("cavitation: vapour.*t = 3.01 s, at junction \"gate\""));
  EXPECT_THAT(Simulation(kLine, {"links.main.profile=[[440, 0], [450, 100], [460, 0]]"}).warnings(),
              ContainsRegex("cavitation: vapour.*t = 3.51 s, 450 m along pipe \"main\""));
}

TEST(Hammer, CrestBetweenGridPointsIsSeen) {
  const Simulation run(kLine, {"links.main.profile=[[440, 0], [453, 50], [460, 0]]"});
  EXPECT_EQ(std::ranges::max(run.outcome.table("envelope")->numbers("elevation")), 50);
}

TEST(Hammer, GridThatMemoryCannotHoldIsRefused) {
  EXPECT_THROW(Simulation(kLine, {"analysis.time_step=1e-12"}), ModelError);
}

TEST(Hammer, FrictionTooStrongForTheStepIsNotSilent) {
  const Simulation run(kLine, {"links.main.diameter=5 mm", "links.main.friction_factor=0.5",
                               "links.valve.initial_flow=1e-6", "analysis.time_step=0.5"});
  EXPECT_THAT(run.warnings() + run.outcome.failure, HasSubstr("time_step"));
}

TEST(Hammer, InterruptedRunSaysSo) {
  NoRows rows;
  const Model model = model_of(kLine, {"analysis.duration=1e5"});
  const RunResult result = solver::simulate(lay_out(model), model.numerics, rows,
                                            {.progress = [](double) { return false; }});
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_LT(result.end_time, 1e5);
}

TEST(Hammer, APipeThatClosesLaterIsAnOpenPipeUntilThenThoughItsReservoirFails) {
  const std::string text = R"(
nodes: {r: {type: reservoir, head: 80}, j: {elevation: 20, demand: 0.01}}
links: {p: {from: r, to: j, length: 500, diameter: 0.3, friction_factor: 0.02, wave_speed: 1000}}
events: [{at: 0.1, node: r, head: -5}]
analysis: {type: water_hammer, duration: 1, time_step: 20 ms})";
  const Simulation gated(text, {"events.1={at: 9, link: p, status: closed}"});
  ASSERT_EQ(gated.outcome.status, Status::complete) << gated.outcome.failure;
  EXPECT_LT(largest_difference(gated.series("head", "j"), Simulation(text).series("head", "j")),
            1e-6);
}

TEST(Hammer, InflowThatIsCutOffStopsUntilItsLinkReopens) {
  const Simulation run(R"(
nodes: {well: {demand: -0.01}, gate: {}, pond: {type: reservoir, head: 50}}
links:
  valve: {type: valve, from: well, to: gate, diameter: 0.2, loss: 1}
  main: {from: gate, to: pond, length: 500, diameter: 0.3, friction_factor: 0.02, wave_speed: 1000}
events: [{at: 0, link: main, status: closed}, {at: 1, link: main, status: open}]
analysis: {type: water_hammer, duration: 2, time_step: 10 ms}
)");
  ASSERT_EQ(run.outcome.status, Status::complete) << run.outcome.failure;
  EXPECT_NE(run.warnings().find("\"well\" is cut off"), std::string::npos);
  EXPECT_NEAR(run.at("flow", "valve", 0.5), 0, 1e-9);
  EXPECT_NEAR(run.at("head", "well", 0.5), run.first("head", "well"), 0.01);
  EXPECT_NEAR(run.last("flow", "main"), 0.01, 1e-9);
}

// One reach with a loss of ζV²/2g loses ζV/2a of aV/g: here 0.15 or 0.5, at 1 m/s. The surge takes
// both its ends through 200 m, but together.
TEST(Hammer, WarnsOfStrongFrictionByTheFlowThatAShortPipeCarries) {
  const std::string text = R"(
defaults: {pipe: {diameter: 0.3, friction_factor: 0, wave_speed: 1000}}
nodes: {upper: {type: reservoir, head: 300}, a: {}, b: {}, end: {demand: 0.0707}}
links:
  first: {from: upper, to: a, length: 500}
  choke: {from: a, to: b, length: 10, loss: 300}
  last: {from: b, to: end, length: 500}
events: [{at: 0, node: end, demand: 0}]
analysis: {type: water_hammer, duration: 5, time_step: 10 ms}
)";
  const auto warns = [&](const std::vector<std::string>& changes) {
    return Simulation(text, changes).warnings().find("too strong") != std::string::npos;
  };
  EXPECT_FALSE(warns({}));
  EXPECT_TRUE(warns({"links.choke.loss=1000"}));
  EXPECT_TRUE(warns({"events.0.demand=0.16", "events.0.over=3"}));
  EXPECT_FALSE(warns({"links.choke.loss=1000", "analysis.time_step=2 ms"}));
}

}  // namespace
}  // namespace pipewave::testing
