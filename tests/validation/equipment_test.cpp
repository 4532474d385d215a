// Equipment that is given as its makers give it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "models/errors.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
using Changes = std::vector<std::string>;

constexpr double kAtmosphere = 101325 / (1000 * kGravity);
constexpr double kArea = std::numbers::pi / 4 * 0.09;

// The feed stops at once, and the column runs on.
const std::string kMain = R"(
nodes: {station: {demand: -0.05}, top: {type: reservoir, head: 30, elevation: 0}}
links: {main: {from: station, to: top, length: 500, diameter: 0.3, friction_factor: 0, wave_speed: 1000}}
events: [{at: 0, node: station, demand: 0}]
analysis: {type: water_hammer, duration: 60, time_step: 0.01}
)";
const std::string kRigid = "analysis={type: rigid_column, duration: 60}";

void expect_refusal(const Changes& changes, const std::string& words) {
  EXPECT_THAT([&] { static_cast<void>(model_of(kMain, changes)); },
              ::testing::ThrowsMessage<InputError>(HasSubstr(words)));
}

TEST(TradeSizes, GiveTheStandardsBoreHoweverTheyAreSpelt) {
  const auto sized = [](const std::string& size) {
    return Changes{
        "links.main={from: station, to: top, length: 500, material: steel, size: '" + size + "'}",
        "analysis.duration=0.1"};
  };
  // In inches, as the standards print them.
  for (const auto& [size, bore] :
       std::vector<std::pair<std::string, double>>{{"NPS 12 sch 40", 11.938},
                                                   {"DN300 STD", 12},
                                                   {"12\" Schedule 80", 11.374},
                                                   {"1 1/2 in Sch. 80", 1.5},
                                                   {"1-1/2in XS", 1.5},
                                                   {"3/4 inch sch 40", 0.824},
                                                   {"NPS 24 XS", 23},
                                                   {"DN 150 SCH 10S", 6.357},
                                                   {"NPS 8 DR 17", 8.625 * 15 / 17},
                                                   {"254 mm SDR11", 90.0 / 11}})
    EXPECT_NEAR(Simulation(kMain, sized(size)).cell("pipes", "diameter", "main") / 0.0254, bore,
                0.005)
        << size;
  for (const std::string size :
       {"12", "NPS 12", "NPS 13 sch 40", "NPS 2 sch 20", "DN300 SDR 11", "300 mm sch 40",
        "315 mm SDR 1", "315 mm SDR 11 PN16", "1/0 in XS"})
    expect_refusal(sized(size), "size");
  expect_refusal({"links.main.size=NPS 12 XS"}, "size");
}

TEST(Bladder, StartsIsothermallyAndTakesTheColumnsEnergy) {
  for (const std::string& analysis : {kRigid, std::string("analysis.duration=60")}) {
    const Simulation run(
        kMain,
        {"nodes.station={type: air_vessel, demand: -0.05, volume: 4, precharge: 10 m, exponent: 1}",
         analysis});
    const double first = 4 * (10 + kAtmosphere) / (30 + kAtmosphere);
    EXPECT_NEAR(run.first("gas_volume", "station"), first, 1e-9);
    const double ratio = run.max("gas_volume", "station") / first;
    const double kinetic = 500 * 0.05 * 0.05 / (2 * kGravity * kArea);
    EXPECT_NEAR((30 + kAtmosphere) * first * (ratio - 1 - std::log(ratio)) / kinetic, 1, 0.01);
  }
}

TEST(Bladder, EmptiesWithNoLossOfGas) {
  const Simulation run(
      kMain, {"nodes.station={type: air_vessel, demand: -0.05, volume: 1, precharge: 26 m}"});
  EXPECT_FALSE(run.events("station", "empty").empty());
  EXPECT_NEAR(run.max("gas_volume", "station"), 1, 1e-9);
  EXPECT_THAT(run.warnings(), ::testing::Not(HasSubstr("escape")));
  expect_refusal({"nodes.station={type: air_vessel, precharge: 1 bar}"}, "volume");
}

TEST(DippingTube, IsAnOpenTankBelowItsMouthAndTrapsAirAbove) {
  const std::string vessel =
      "nodes.station={type: air_vessel, demand: -0.05, volume: 80, area: 2, vent_level: 35}";
  for (const std::string& analysis : {kRigid, std::string("analysis.duration=60")}) {
    const Simulation run(kMain, {vessel, analysis});
    EXPECT_NEAR(30 - run.min("head", "station"), 0.05 * std::sqrt(500 / (kGravity * kArea * 2)),
                0.003);
  }
  const Simulation high(kMain, {vessel, "nodes.top.head=50", "events=[]"});
  const double air = high.first("gas_volume", "station");
  EXPECT_NEAR((80 - air) / 2 + kAtmosphere * (10 / air - 1), 50, 1e-9);
  EXPECT_LT(high.drift("head"), 1e-8);
  expect_refusal({vessel, "nodes.station.vent_level=41"}, "no air to trap");
}

TEST(AirValveCurves, PassTheMakersFlowAndSayWhenTheyRunOut) {
  Changes changes{
      "nodes.station={type: air_valve, elevation: 25, demand: -0.05, inflow_curve: [[50 kPa, "
      "0.5]], outflow_curve: [[500 kPa, 0.01]]}",
      "analysis.duration=8"};
  const Simulation run(kMain, changes);
  for (const double time : {0.5, 7.0}) {
    const double pressure = run.at("pressure", "station", time);
    EXPECT_NEAR(run.at("air_flow", "station", time), -pressure * (pressure < 0 ? 1e-5 : 2e-8),
                1e-9);
  }
  EXPECT_NEAR(run.integral("air_flow", "station") / run.last("air_volume", "station"),
              1 + run.last("pressure", "station") / 101325, 0.02);
  changes.emplace_back("nodes.station.inflow_curve=[[1 kPa, 0.01]]");
  EXPECT_THAT(Simulation(kMain, changes).warnings(), HasSubstr("beyond its curve"));
  changes.back() = "nodes.station.inflow_curve=[[1 kPa, 0.02], [2 kPa, 0.01]]";
  expect_refusal(changes, "must rise");
}

TEST(ThreeStageAirValve, VentsByItsSmallOrificeAndSoftensTheSlam) {
  Changes changes{
      "nodes.station={type: air_valve, elevation: 25, demand: -0.05, inflow_diameter: 30 mm, "
      "outflow_diameter: 30 mm}"};
  const double slam = Simulation(kMain, changes).max("head", "station");
  changes.insert(changes.end(), {"nodes.station.switch_pressure=0.3 kPa",
                                 "nodes.station.throttled_diameter=3 mm"});
  const Simulation run(kMain, changes);
  const double time = run.events("station", "air_valve_throttled").at(0) + 0.2;
  const double speed = std::sqrt(2 * run.at("pressure", "station", time) / 1.204);
  EXPECT_NEAR(-run.at("air_flow", "station", time) / (0.6 * std::numbers::pi / 4 * 9e-6 * speed), 1,
              0.03);
  EXPECT_LT(run.max("head", "station") - 30, (slam - 30) / 2);
}

TEST(ChokedValve, PassesNoMoreForALowerPressureEitherWay) {
  const std::string rig = R"(
nodes: {line: {type: reservoir, pressure: 17 bar, elevation: 3}, beyond: {elevation: 3}, pond: {type: reservoir, head: 4}}
links:
  dump: {type: valve, from: line, to: beyond, cv: [[45 deg, 100], [90 deg, 400]], opening: 22.5 deg, recovery_factor: 0.7}
  tail: {from: beyond, to: pond, length: 100, diameter: 0.2, friction_factor: 0.02, wave_speed: 1000}
)";
  const double flow = 50 * 0.865 / 3600 * 0.7 * std::sqrt(18.01325 - 0.96 * 0.02339);
  EXPECT_NEAR(Simulation(rig).first("flow", "dump") / flow, 1, 1e-3);
  EXPECT_NEAR(
      Simulation(rig, {"links.dump.from=beyond", "links.dump.to=line"}).first("flow", "dump") /
          flow,
      -1, 1e-3);
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    const Simulation run(rig, {"analysis={duration: 9, type: " + type + "}",
                               "events=[{at: 1, node: pond, head: 40, over: 5}]"});
    EXPECT_LT(run.drift("head"), 40);
    EXPECT_NEAR(run.min("flow", "dump") / flow, 1, 1e-3) << type;
  }
  EXPECT_NEAR(Simulation(rig, {"nodes.pond.head=150"}).first("flow", "dump"),
              Simulation(rig, {"nodes.pond.head=150", "links.dump.recovery_factor=null"})
                  .first("flow", "dump"),
              1e-9);
}

TEST(RuptureDisk, BurstsAtItsPressureAndStaysOpen) {
  const Changes guarded{
      "nodes.pit={type: outlet}",
      "links.disk={type: rupture_disk, from: station, to: pit, diameter: 0.05, loss: 2, "
      "burst_pressure: 40 m}",
      "events=[{at: 0, node: top, head: 50, over: 20}, {at: 25, node: top, head: 20, over: 5}]"};
  for (const std::string& analysis : {kRigid, std::string("analysis.duration=60")}) {
    Changes changes = guarded;
    changes.push_back(analysis);
    const Simulation run(kMain, changes);
    ASSERT_EQ(run.events("disk", "burst").size(), 1);
    EXPECT_NEAR(run.events("disk", "burst")[0], 10, analysis == kRigid ? 1e-3 : 0.5);
    EXPECT_NEAR(
        run.last("flow", "disk") / (std::numbers::pi / 4 * 0.0025 * std::sqrt(kGravity * 20)), 1,
        0.01);
  }
  Changes weak = guarded;
  weak.emplace_back("links.disk.burst_pressure=20 m");
  EXPECT_THAT([&] { const Simulation run(kMain, weak); },
              ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("would burst")));
}

const Changes kPumped{
    "nodes.sump={type: reservoir, head: 0, elevation: -60}", "nodes.station={elevation: -60}",
    "links.main.length=50",
    ("links.pump={type: pump, from: sump, to: station, duty: {flow: 0.05, head: 30}, rated_speed: "
     "1450 rpm, efficiency: 0.8, inertia: 0.5, check_valve: false}"),
    "events=[{at: 1, link: pump, action: trip}]"};

// Wylie and Streeter's three pumps, at their points of no torque.
TEST(Impellers, RunAwayBackwardsEachAtItsOwnSpeed) {
  for (const auto& [kind, speed] :
       {std::pair("radial", -1.15), std::pair("mixed", -1.63), std::pair("axial", -1.73)}) {
    Changes changes = kPumped;
    changes.push_back(std::string("links.pump.impeller=") + kind);
    const Simulation run(kMain, changes);
    EXPECT_NEAR(run.first("flow", "pump"), 0.05, 1e-3) << kind;
    EXPECT_NEAR(run.last("pump_speed", "pump"), speed, 0.02) << kind;
  }
}

TEST(Ratchet, HoldsTheRotorUntilItIsDrivenForward) {
  for (const std::string& analysis : {kRigid, std::string("analysis.duration=60")}) {
    Changes changes = kPumped;
    changes.insert(
        changes.end(),
        {analysis, "links.pump.ratchet=true",
         "links.pump.motor_torque=[[0, 3], [0.95, 3], [1.02, 0]]",
         "events=[{at: 1, link: pump, action: trip}, {at: 30, link: pump, action: start}]"});
    const Simulation run(kMain, changes);
    EXPECT_NEAR(run.min("pump_speed", "pump"), 0, 1e-6);
    // WH is 0.692 for a rotor at rest in reverse flow.
    EXPECT_NEAR(run.at("flow", "pump", 29), -0.05 / std::sqrt(0.692), 1e-4);
    EXPECT_GT(run.last("flow", "pump"), 0.04);
  }
}

}  // namespace
}  // namespace pipewave::testing
