// Rigid-column runs: what holds for any system, and what a run must say.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "models/errors.h"
#include "tests/support/random_network.h"
#include "tests/support/random_station.h"
#include "tests/support/random_works.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::ThrowsMessage;

const std::string kSump = R"(
nodes:
  well: {type: tank, area: 5, level: 1, inflow: 0.01}
  top: {type: reservoir, head: 8}
links:
  pump: {type: pump, from: well, to: top, duty: {flow: 0.03, head: 8}, speed: 0}
events:
  - {when: {node: well, level_above: 2}, link: pump, speed: 1}
  - {when: {node: well, level_below: 1}, link: pump, speed: 0}
analysis: {type: rigid_column, duration: 3000}
)";

const std::string kLine = R"(
nodes:
  upper: {type: reservoir, head: 30}
  gate: {}
  lower: {type: reservoir, head: 0}
links:
  main: {from: upper, to: gate, length: 1000, diameter: 0.3, friction_factor: 0.02, wave_speed: 1000}
  valve: {type: valve, from: gate, to: lower, diameter: 0.3, loss: 200}
events:
  - {at: 1, link: valve, opening: 0, over: 30}
analysis: {type: rigid_column, duration: 40}
)";

TEST(Works, KeepTheirVolumeWhenSealed) {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    const std::string text = random_works(seed, true);
    SCOPED_TRACE(text + "# seed " + std::to_string(seed));
    const Model model = model_of(text);
    const Simulation run(model);
    EXPECT_EQ(run.outcome.failure, "");
    double gain = 0;
    double total = 0;
    double dregs = 0;
    for (const Node& node : model.nodes) {
      if (node.type == "air_vessel")
        gain -= run.last("gas_volume", node.id) - run.first("gas_volume", node.id);
      if (node.type != "tank") continue;
      gain += run.last("tank_volume", node.id) - run.first("tank_volume", node.id);
      total += run.first("tank_volume", node.id);
      // Each emptying drops the last 5 µm of a floor of at most 20 m².
      dregs += 1e-4 * static_cast<double>(run.events(node.id, "empty").size());
    }
    EXPECT_NEAR(gain, 0, 1e-6 * total + dregs + 1e-9);
  }
}

TEST(Works, RunToTheEndWithinTheirTanks) {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    const std::string text = random_works(seed, false);
    SCOPED_TRACE(text + "# seed " + std::to_string(seed));
    const Model model = model_of(text);
    const Simulation run(model);
    EXPECT_EQ(run.outcome.failure, "");
    EXPECT_TRUE(std::isfinite(run.drift("head")));
    for (const Node& node : model.nodes) {
      if (node.type != "tank") continue;
      EXPECT_GT(run.min("tank_level", node.id), -1e-5) << node.id;
      EXPECT_LT(run.max("tank_level", node.id), 3 + 1e-5) << node.id;
    }
  }
}

TEST(RigidColumn, RandomNetworksStayStillWithNoEvent) {
  for (unsigned seed = 0; seed < seeds(20); ++seed) {
    const Simulation run(random_network(seed, {.events = false}) +
                         "analysis: {type: rigid_column, duration: 1 d}");
    EXPECT_LT(run.drift("head"), 1e-5) << seed;
  }
}

TEST(RigidColumn, ReversingEveryLinkChangesNoHead) {
  for (unsigned seed = 0; seed < seeds(10); ++seed) {
    const std::string analysis = "analysis: {type: rigid_column, duration: 20, tolerance: 1e-8}";
    const Simulation run(random_network(seed) + analysis);
    const Simulation mirrored(random_network(seed, {.reversed = true}) + analysis);
    EXPECT_EQ(run.outcome.failure, "") << seed;
    EXPECT_LT(largest_difference(run.series("head", "n3"), mirrored.series("head", "n3")), 1e-3)
        << seed;
  }
}

TEST(RigidColumn, TakesEveryStationWithNoAirValve) {
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    const std::string text = random_station(seed);
    if (text.find("air_valve") != std::string::npos) continue;
    const Simulation run(text, {"analysis={type: rigid_column, duration: 60}"});
    EXPECT_EQ(run.outcome.failure, "") << text << "# seed " << seed;
  }
}

TEST(RigidColumn, RefusesAnAirValveWithTheReason) {
  EXPECT_THAT(
      [] {
        Simulation(kLine,
                   {"nodes.gate={type: air_valve, inflow_diameter: 0.1, outflow_diameter: 0}"});
      },
      ThrowsMessage<InputError>(HasSubstr("air_valve \"gate\" cannot be part of a rigid_column")));
}

TEST(RigidColumn, MetersEachPump) {
  const Simulation run(kSump, {"links.pump.efficiency=0.6"});
  const std::vector<double> switches = run.events("pump", "speed");
  ASSERT_EQ(switches.size(), 8);
  EXPECT_NEAR(switches[0], 500, 1e-4);
  double running = 0;
  for (std::size_t i = 0; i < switches.size(); i += 2) running += switches[i + 1] - switches[i];
  EXPECT_EQ(run.outcome.table("pump_totals")->integers("starts")[0], 4);
  EXPECT_NEAR(run.cell("pump_totals", "running_time", "pump"), running, 1e-3);
  const double volume = 30 - 5 * (run.last("tank_level", "well") - 1);
  EXPECT_NEAR(run.cell("pump_totals", "volume", "pump"), volume, 1e-4);
  // The level, and so the lift, averages about 1.5 m and 6.5 m.
  const double lifted = run.cell("pump_totals", "hydraulic_energy", "pump");
  EXPECT_NEAR(lifted / (1000 * kGravity * volume), 6.5, 0.01);
  EXPECT_GT(run.cell("pump_totals", "energy", "pump"), lifted / 0.6);
}

TEST(RigidColumn, EndlessSwitchingStopsAndNamesTheDevice) {
  const Simulation run(kSump, {"events.1.when.level_below=2"});
  EXPECT_EQ(run.outcome.status, Status::failed);
  EXPECT_THAT(run.outcome.failure, HasSubstr("pump \"pump\" switches without end"));
  EXPECT_NEAR(run.result.end_time, 500, 1);
}

// Two tanks of a few square millimetres swing for ever, many times a second.
const std::string kThimbles = R"(
defaults: {tank: {area: 1e-5}}
nodes: {a: {type: tank, level: 2}, b: {type: tank, level: 1}}
links:
  tube: {from: a, to: b, length: 1, diameter: 0.1, friction_factor: 0}
analysis: {type: rigid_column, duration: 10 d, start: rest, tolerance: 1e-9}
)";

TEST(RigidColumn, StridesOverWhatIsFarTooQuickAndSaysSo) {
  const Simulation run(kThimbles, {"defaults.tank.area=1e-9"});
  EXPECT_NEAR(run.last("tank_level", "a"), 1.5, 1e-6);
  EXPECT_THAT(run.warnings(), HasSubstr("did not keep the tolerance"));
}

TEST(RigidColumn, AFailureNamesTheTimeAndTheUnknown) {
  const Simulation run(kThimbles);
  EXPECT_EQ(run.outcome.status, Status::failed);
  EXPECT_THAT(run.outcome.failure,
              ::testing::ContainsRegex("at t = .* s, the integrator cannot follow the .*\""));
}

TEST(RigidColumn, ADemandThatLosesItsSupplyFailsOrFadesAsAsked) {
  const std::string tower = R"(
nodes:
  tower: {type: tank, elevation: 20, area: 1, level: 1}
  town: {demand: 0.01}
links:
  main: {from: tower, to: town, length: 100, diameter: 0.2, friction_factor: 0.02}
analysis: {type: rigid_column, duration: 200}
)";
  EXPECT_THAT(Simulation(tower).outcome.failure, ::testing::ContainsRegex("t = 99.99.*\"town\""));
  EXPECT_NEAR(Simulation(tower, {"analysis.demands=orifice"}).last("flow", "main"), 0, 1e-9);
}

TEST(RigidColumn, WarnsOfAnEventOnlyIfItIsQuickAgainstTheWave) {
  EXPECT_EQ(Simulation(kLine).warnings(), "");
  EXPECT_THAT(Simulation(kLine, {"events.0.over=4"}).warnings(),
              ::testing::ContainsRegex("2L/a = 2 s.*water_hammer"));
}

TEST(RigidColumn, WarnsOfTheSurgeWhenATankFillsAndShuts) {
  const Simulation run(kLine,
                       {"events=[]", "nodes.lower={type: tank, area: 1, level: 0, max_level: 1}"});
  EXPECT_THAT(run.warnings(), HasSubstr("pipe \"main\" is checked at once"));
}

TEST(RigidColumn, WarnsOfVapourPressureAlongAProfile) {
  const std::vector<std::string> opening{"links.valve.opening=0.1", "events.0.opening=1",
                                         "links.valve.loss=1"};
  EXPECT_THAT(Simulation(kLine, opening).warnings(), Not(HasSubstr("vapour")));
  std::vector<std::string> hill = opening;
  hill.emplace_back("links.main.profile=[[800, 20]]");
  EXPECT_THAT(Simulation(kLine, hill).warnings(),
              ::testing::ContainsRegex("cavitation.*vapour.*800 m along"));
}

TEST(Siphon, BreaksInWaterHammerAsInARigidColumn) {
  const std::string basin = R"(
nodes:
  basin: {type: tank, area: 0.2, level: 3}
  ditch: {type: reservoir, head: -2}
links:
  hose: {type: siphon, from: basin, to: ditch, length: 30, diameter: 0.1, friction_factor: 0.025, loss: 3,
         wave_speed: 1000, inlet: 0.5, crest: {elevation: 4, distance: 10, loss: 1.5}}
analysis: {type: rigid_column, duration: 30}
)";
  const Simulation elastic(basin, {"analysis.type=water_hammer", "analysis.time_step=0.005"});
  EXPECT_NEAR(elastic.events("hose", "siphon_break").at(0),
              Simulation(basin).events("hose", "siphon_break").at(0), 0.02);
  EXPECT_THAT(elastic.warnings(), HasSubstr("moves as a rigid column"));
  const Simulation high(basin, {"analysis={type: steady}", "links.hose.crest.elevation=14"});
  EXPECT_EQ(high.first("flow", "hose"), 0);
  EXPECT_THAT(high.warnings(), HasSubstr("breaks at once"));
}

}  // namespace
}  // namespace pipewave::testing
