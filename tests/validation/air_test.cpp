// Air at outfalls and air valves, against closed forms.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

constexpr double kArea = std::numbers::pi * 0.01;
/// f/(2gDA²): the loss of a metre of the pipes below, over Q².
constexpr double kResistance = 0.02 / (2 * kGravity * 0.2 * kArea * kArea);
const std::string kPipes =
    "defaults: {pipe: {diameter: 0.2, friction_factor: 0.02, wave_speed: 1000}}";

const std::string kCrest = kPipes + R"(
nodes:
  lake: {type: reservoir, head: 50, elevation: 0}
  crest: {type: air_valve, elevation: 45, inflow_diameter: 0.1, outflow_diameter: 0.02}
  basin: {type: reservoir, head: 10, elevation: 0}
links:
  climb: {from: lake, to: crest, length: 1000}
  fall: {from: crest, to: basin, length: 1000}
)";

TEST(AirValveOnACrest, BreaksTheSiphonWhicheverWayItsPipesAreDrawn) {
  const double flow = std::sqrt(5 / (1000 * kResistance));
  // The pipe falls 45 m and the grade line 5 m in a kilometre, and they start 30 m apart.
  const double empty = 750;
  for (const std::string ends : {"from: crest, to: basin", "from: basin, to: crest"}) {
    for (const std::string analysis :
         {"steady", "extended_period, duration: 1 h", "water_hammer, duration: 30",
          "water_hammer, duration: 30, time_step: 3"}) {
      SCOPED_TRACE(ends + analysis);
      const Simulation run(
          kCrest, {"links.fall={length: 1000, " + ends + "}", "analysis={type: " + analysis + "}"});
      EXPECT_NEAR(run.last("flow", "climb"), flow, 1e-8);
      EXPECT_NEAR(run.last("air_volume", "crest"), empty * kArea, 1e-5);
      EXPECT_LT(run.drift("head"), 1e-5);
      EXPECT_GT(run.result.verdict.lowest.overall().value().pressure_head, -0.1);
    }
  }
}

TEST(AirValveOnACrest, LetsNothingOverACrestAboveTheSource) {
  const Simulation run(kCrest,
                       {"nodes.lake.head=36", "analysis={type: water_hammer, duration: 30}"});
  EXPECT_NEAR(run.last("flow", "fall"), 0, 1e-8);
  EXPECT_NEAR(run.first("head", "crest"), 45, 1e-9);
  EXPECT_NEAR(run.last("air_volume", "crest"), kArea * 1000 * (9 + 35) / 45, 1e-5);
  EXPECT_LT(run.drift("head"), 1e-5);
}

TEST(AirValveOnACrest, IsReachedInATransientAsTheLineDrainsAndLeftAsItFills) {
  const std::vector<std::string> common{
      "analysis={type: water_hammer, duration: 6000, time_step: 0.1}", "output.interval=100"};
  auto draining = common;
  draining.insert(draining.end(),
                  {"nodes.basin.head=44", "events=[{at: 1, node: basin, head: 10, over: 300}]"});
  const Simulation down(kCrest, draining);
  EXPECT_NEAR(down.last("air_volume", "crest"), 750 * kArea, 0.1);
  EXPECT_GT(down.result.verdict.lowest.overall().value().pressure_head, -1);
  EXPECT_THAT(down.warnings(), ::testing::AllOf(HasSubstr("\"crest\""), HasSubstr("\"fall\""),
                                                ::testing::Not(HasSubstr("cavitation"))));
  auto filling = common;
  filling.emplace_back("events=[{at: 1, node: basin, head: 44, over: 3000}]");
  const Simulation up(kCrest, filling);
  EXPECT_EQ(up.last("air_volume", "crest"), 0);
  EXPECT_NEAR(up.last("flow", "fall"), std::sqrt(6 / (2000 * kResistance)), 1e-5);
}

const std::string kOutfall = kPipes + R"(
nodes: {station: {demand: -0.002}, end: {type: outlet, elevation: 30}}
links: {main: {from: station, to: end, length: 1000, friction_factor: 0}}
events: [{at: 0, node: station, demand: 0}]
analysis: {type: water_hammer, duration: 5}
)";

TEST(Outfall, ReflectsAWaveAsTheOpenAirDoes) {
  const Simulation run(kOutfall);
  const double joukowsky = 1000 * 0.002 / (kGravity * kArea);
  EXPECT_NEAR(run.at("head", "station", 1), 30 - joukowsky, 0.01);
  EXPECT_NEAR(run.at("head", "station", 3), 30 + joukowsky, 0.01);
  EXPECT_EQ(run.warnings(), "");
}

TEST(Outfall, StaysShutWhileItIsDryAndWarnsIfThePipeDrains) {
  const std::string source = "nodes.station={type: reservoir, head: 20, elevation: 0}";
  const std::string rough = "links.main.friction_factor=0.02";
  EXPECT_NEAR(Simulation(kOutfall, {source, rough, "events=[]"}).min("flow_to", "main"), 0, 1e-12);
  const Simulation run(
      kOutfall, {source, rough, "analysis.duration=200",
                 "events=[{at: 1, node: station, head: 35}, {at: 60, node: station, head: 20}]"});
  EXPECT_GT(run.max("flow_to", "main"), 0.01);
  EXPECT_THAT(run.warnings(), HasSubstr("air has followed the water"));
}

}  // namespace
}  // namespace pipewave::testing
