// The numbers by which equipment is sized, and makers' tables against the laws that they tabulate.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

// An impulse wheel of 1 m: Q₁₁ is constant, and T₁₁ falls straight to runaway at twice n₁₁ = 60.
TEST(HillChart, AnImpulseWheelsChartGivesItsExponential) {
  const std::string plant = R"(
nodes: {lake: {type: reservoir, head: 100}, inlet: {}, tail: {type: reservoir, head: 0}}
links:
  penstock: {from: lake, to: inlet, length: 300, diameter: 1, friction_factor: 0, wave_speed: 1000}
  unit: {type: turbine, from: inlet, to: tail, rated_speed: 600 rpm, inertia: 3000, runner_diameter: 1, opening: 0.75,
         hill_chart: [{opening: 0.5, table: [[30, 0.1, 225], [130, 0.1, -25]]},
                      {opening: 1, table: [[20, 0.2, 500], [70, 0.2, 250], [125, 0.2, -25]]}]}
events: [{at: 0, link: unit, action: trip}]
analysis: {type: steady, duration: 20}
)";
  const double speed = 20 * std::numbers::pi;
  for (const char* analysis : {"analysis.type=water_hammer", "analysis.type=rigid_column"}) {
    const Simulation run(plant, {analysis});
    EXPECT_NEAR(run.first("flow", "unit"), 1.5, 1e-9);
    EXPECT_NEAR(run.first("turbine_power", "unit") / (22500 * speed), 1, 1e-9);
    EXPECT_NEAR(run.at("turbine_speed", "unit", 12), 2 - std::exp(-12 * 22500 / (3000 * speed)),
                1e-4);
    EXPECT_EQ(run.warnings(), "");
    const Simulation shut(plant, {analysis, "events.0={at: 0, link: unit, opening: 0, over: 10}"});
    EXPECT_EQ(shut.last("flow", "unit"), 0);
  }
  EXPECT_THAT(Simulation(plant, {"nodes.lake.head=16"}).warnings(), HasSubstr("hill_chart"));
  const Simulation kinked(
      plant, {"links.unit.opening=1", "nodes.lake.head=56.25",
              "links.unit.hill_chart.1.table=[[20, 0.2, 500], [70, 0.2, 250], [120, 0.1, 0]]"});
  EXPECT_NEAR(kinked.first("flow", "unit"), 0.18 * 7.5, 1e-9);
}

TEST(LargestCavity, InsideAPipeItIsThatOfANodeInTheSamePlace) {
  const std::string common = R"(
defaults: {pipe: {diameter: 0.3, friction_factor: 0.01, wave_speed: 1000}}
events: [{at: 0, node: feed, head: 20}]
analysis: {type: water_hammer, duration: 6}
nodes: {feed: {type: reservoir, head: 60, elevation: 0}, top: {type: reservoir, head: 55, elevation: 0})";
  const std::string whole = common +
                            "}\nlinks: {main: {from: feed, to: top, length: 1000, profile: [[400, "
                            "0], [500, 45], [600, 0]]}}";
  const std::string split = common + R"(, crest: {elevation: 45}}
links:
  up: {from: feed, to: crest, length: 500, profile: [[400, 0]]}
  down: {from: crest, to: top, length: 500, profile: [[100, 0]]})";
  const auto largest = [](const Simulation& run) {
    return std::ranges::max(run.outcome.table("envelope")->numbers("cavity_volume_max"));
  };
  for (const char* change :
       {"analysis.friction=steady", "analysis.friction=unsteady", "analysis.cavitation=gas"}) {
    for (const char* step : {"analysis.time_step=0.1", "analysis.time_step=0.001"}) {
      const Simulation at_node(split, {change, step});
      const double volume = at_node.max("cavity_volume", "crest");
      EXPECT_GT(volume, 0.01);
      EXPECT_NEAR(largest(at_node) / volume, 1, 1e-9) << change << step;
      EXPECT_NEAR(largest(Simulation(whole, {change, step})) / volume, 1, 0.02) << change << step;
    }
  }
  EXPECT_EQ(largest(Simulation(whole, {"events.0.head=59"})), 0);
}

TEST(Readings, PressureAtAProbeAndSuctionAtAPumpFollowFromTheirHeads) {
  const Simulation run(R"(
nodes: {well: {type: reservoir, head: 3, elevation: 1}, out: {elevation: 1}, top: {type: reservoir, head: 40, elevation: 31}}
links:
  pump: {type: pump, from: well, to: out, duty: {flow: 0.05, head: 37}, npsh_required: [[0, 2], [0.1, 6]]}
  main: {from: out, to: top, length: 600, diameter: 0.3, friction_factor: 0, wave_speed: 1000}
events: [{at: 1, node: well, head: 2, over: 1}]
analysis: {type: water_hammer, duration: 4}
output: {probes: {third: {link: main, distance: 200}}}
)");
  EXPECT_NEAR(run.first("probe_pressure", "third"), 29 * 1000 * kGravity, 1e-3);
  EXPECT_NEAR(run.last("pump_npsh_available", "pump"), 1 - kVapourHead, 1e-9);
  EXPECT_NEAR(run.last("pump_npsh_required", "pump"), 2 + 40 * run.last("flow", "pump"), 1e-9);
}

TEST(SureChoking, IsToldUnlessTheValveHasARecoveryFactor) {
  const std::string dump = R"(
nodes: {line: {type: reservoir, head: 170, elevation: 0}, ditch: {type: reservoir, head: 0}}
links: {dump: {type: valve, from: line, to: ditch, kv: 700}}
)";
  EXPECT_THAT(Simulation(dump).warnings(), HasSubstr("would choke"));
  EXPECT_EQ(Simulation(dump, {"nodes.ditch={type: reservoir, head: 40, elevation: 0}"}).warnings(),
            "");
  EXPECT_EQ(Simulation(dump, {"links.dump.recovery_factor=0.6"}).warnings(), "");
  EXPECT_THAT(
      Simulation(dump, {"links.dump.opening=0", "analysis={type: water_hammer, duration: 5}",
                        "events=[{at: 1, link: dump, opening: 1, over: 1}]"})
          .warnings(),
      HasSubstr("would choke"));
}

}  // namespace
}  // namespace pipewave::testing
