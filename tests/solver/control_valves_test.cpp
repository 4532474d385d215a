// Control valves in every analysis.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

const std::string kLine = R"(
defaults: {pipe: {length: 800, diameter: 0.2, friction_factor: 0.025, wave_speed: 1000}}
nodes:
  upper: {type: reservoir, head: 90}
  before: {}
  after: {}
  lower: {type: reservoir, head: 20}
links:
  feed: {from: upper, to: before}
  valve: {type: pressure_reducing_valve, from: before, to: after, diameter: 0.2, loss: 3, setting: 30 m}
  tail: {from: after, to: lower}
)";
/// R of ζ = 1, and of each pipe.
const double kUnit = 1 / (2 * kGravity * std::pow(std::numbers::pi / 100, 2));
const double kPipe = 100 * kUnit;

using Overrides = std::vector<std::string>;

Overrides valve(const std::string& keys, Overrides more = {}) {
  more.insert(more.begin(), "links.valve={from: before, to: after, diameter: 0.2, " + keys + "}");
  return more;
}

const Overrides kKinds{"type: pressure_reducing_valve, setting: 30 m",
                       "type: pressure_sustaining_valve, setting: 80 m, loss: 3",
                       "type: flow_control_valve, setting: 0.04, loss: 3",
                       "type: pressure_breaker_valve, setting: 50 m",
                       "type: throttle_control_valve, setting: 500",
                       "type: position_control_valve, setting: 0.1, loss: 5",
                       "type: general_purpose_valve, curve: [[0, 50], [1, 50.0000001]]"};

TEST(ControlValves, EachKindMeetsItsLaw) {
  for (const std::string& kind : kKinds) {
    // All but the flow valve are set to leave 10 m to each pipe.
    const double flow =
        kind.find("flow_control") != std::string::npos ? 0.04 : std::sqrt(10 / kPipe);
    EXPECT_NEAR(Simulation(kLine, valve(kind)).first("flow", "valve"), flow, 1e-8) << kind;
  }
}

TEST(ControlValves, StandOpenOrShutWhenTheyCannotRegulate) {
  const double open = std::sqrt(70 / (2 * kPipe + 3 * kUnit));
  EXPECT_NEAR(Simulation(kLine, {"links.valve.setting=80 m"}).first("flow", "valve"), open, 1e-9);
  EXPECT_NEAR(Simulation(kLine, {"links.valve.regulating=false"}).first("flow", "valve"), open,
              1e-9);
  EXPECT_NEAR(
      Simulation(kLine, valve(kKinds[2], {"links.valve.setting=0.5"})).first("flow", "valve"), open,
      1e-9);
  EXPECT_EQ(Simulation(kLine, {"links.valve.setting=10 m"}).first("flow", "valve"), 0);
  EXPECT_EQ(Simulation(kLine, {"links.valve.setting=200 m", "nodes.lower.head=95"})
                .first("flow", "valve"),
            0);
  EXPECT_EQ(
      Simulation(kLine, valve(kKinds[1], {"links.valve.setting=95 m"})).first("flow", "valve"), 0);
}

TEST(ControlValves, NoFlowCirclesALoopOfValvesWithNoLoss) {
  const Simulation run(kLine, valve("type: throttle_control_valve, setting: 0",
                                    {"links.twin={type: throttle_control_valve, setting: 0, from: "
                                     "after, to: before, diameter: 0.1}"}));
  EXPECT_NEAR(run.first("flow", "valve"), run.first("flow", "feed") / 2, 1e-5);
}

TEST(ControlValves, NoneRingsAtTheStart) {
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    for (std::size_t kind = 0; kind < kKinds.size(); ++kind) {
      Overrides keys = valve(kKinds[kind], {"analysis={duration: 20, type: " + type + "}"});
      EXPECT_LT(Simulation(kLine, keys).drift("head"), 1e-6) << type << kKinds[kind];
      if (kind >= 3) continue;
      keys.emplace_back("links.valve.stroke_time=3");
      EXPECT_LT(Simulation(kLine, keys).drift("head"), 1e-6) << type << kKinds[kind];
    }
  }
}

TEST(ControlValves, HoldTheirOpeningInWaterHammerButRegulateInARigidColumn) {
  Overrides keys{"events=[{at: 1, node: upper, head: 160, over: 20}]",
                 "analysis={type: water_hammer, duration: 150}"};
  EXPECT_NEAR(Simulation(kLine, keys).last("head", "after"), 40, 1e-3);
  keys.emplace_back("analysis.type=rigid_column");
  const Simulation rigid(kLine, keys);
  EXPECT_NEAR(rigid.cell("extremes", "head_max", "after"), 30, 1e-4);
}

TEST(ControlValves, ReachANewSettingWithinTheirStrokeAndDoNotHunt) {
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    for (const double stroke : {1.0, 10.0, 60.0}) {
      for (std::size_t kind = 0; kind < 3; ++kind) {
        SCOPED_TRACE(type + " " + kKinds[kind] + " " + std::to_string(stroke));
        const std::string setting = std::array{"40 m", "70 m", "0.06"}.at(kind);
        const Simulation run(
            kLine, valve(kKinds[kind],
                         {"links.valve.stroke_time=" + std::to_string(stroke),
                          "events=[{at: 1, link: valve, setting: " + setting + "}]",
                          "analysis={duration: 500, type: " + type + "}", "output.interval=0.5"}));
        const double flow = kind == 2 ? 0.06 : std::sqrt(20 / kPipe);
        EXPECT_NEAR(run.last("flow", "valve") / flow, 1, 1e-3);
        EXPECT_LT(run.max("flow", "valve") / flow, 1.1);
        const auto& opening = run.series("valve_opening", "valve");
        for (std::size_t row = 1; row < opening.size(); ++row) {
          ASSERT_LE(std::abs(opening[row] - opening[row - 1]),
                    1.001 * (run.time[row] - run.time[row - 1]) / stroke);
        }
      }
    }
  }
}

TEST(ControlValves, AReducingValveIntoADeadEndSettlesAndShutsWhenTheDemandStops) {
  const Simulation run(kLine, {"nodes.lower={demand: 0.03}", "links.valve.stroke_time=5",
                               "events=[{at: 1, node: lower, demand: 0.01, over: 10}, {at: 200, "
                               "node: lower, demand: 0, over: 60}]",
                               "analysis={type: water_hammer, duration: 400}"});
  EXPECT_NEAR(run.at("head", "after", 180), 30, 0.02);
  EXPECT_NEAR(run.at("head", "after", 195), 30, 0.02);
  EXPECT_EQ(run.last("flow", "valve"), 0);
}

TEST(ControlValves, AnEventShutsEachKindEvenOneWithNoLoss) {
  for (const std::string& kind : kKinds) {
    const Simulation run(kLine, valve(kind, {"events=[{at: 1, link: valve, opening: 0, over: 10}]",
                                             "analysis={type: water_hammer, duration: 12}"}));
    EXPECT_GT(run.at("flow", "valve", 3), 0.02) << kind;
    EXPECT_EQ(run.last("flow", "valve"), 0) << kind;
  }
}

TEST(ControlValves, WarnThatASettingCannotMoveAHeldValve) {
  const Simulation run(kLine, {"events=[{at: 1, link: valve, setting: 4 bar}]",
                               "analysis={type: water_hammer, duration: 2}"});
  EXPECT_THAT(run.warnings(), ::testing::HasSubstr("give it a stroke_time"));
}

}  // namespace
}  // namespace pipewave::testing
