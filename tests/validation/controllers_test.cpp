// Controllers, against linear theory and against the states that they must reach.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>

#include "models/errors.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::array kTransients{"analysis.type=water_hammer", "analysis.type=rigid_column"};
/// Of 100 m of the pipes below, in s²/m⁵.
constexpr double kResistance = 10 / (2 * kGravity * 1e-4 * std::numbers::pi * std::numbers::pi);
constexpr const char* kPipes =
    "defaults: {pipe: {length: 100, diameter: 0.2, friction_factor: 0.02, wave_speed: 1000}}\n";

const std::string kSump = std::string(kPipes) + R"(
nodes: {sump: {type: tank, area: 2, level: 2, inflow: 0.01}, flange: {}, river: {type: reservoir, head: 30, elevation: 0}}
links:
  pump: {type: displacement_pump, from: sump, to: flange, displacement: 10 L, rated_speed: 60 rpm}
  main: {from: flange, to: river}
controllers:
  level: {measure: {node: sump, level: 2}, link: pump, drives: speed, gain: -2, integral_time: 100, between: [0, 2]}
events: [{at: 0, node: sump, inflow: 0.014}]
analysis: {type: steady, duration: 600}
)";

// Its head is 60·α² − 4000·Q².
const std::string kBooster = std::string(kPipes) + R"(
nodes: {well: {type: reservoir, head: 0}, station: {}, town: {demand: 0.04}}
links:
  pump: {type: pump, from: well, to: station, curve: [[0, 60], [0.05, 50], [0.1, 20]]}
  main: {from: station, to: town}
controllers:
  hold: {measure: {node: town, head: 40}, link: pump, drives: speed, gain: 0.001, integral_time: 1, between: [0.3, 1.2]}
analysis: {type: steady, duration: 120}
)";

double speed_for(double head, double flow) { return std::sqrt((head + 4000 * flow * flow) / 60); }

// (A + k·T_d)·h″ + k·h′ + k·h/T_i = 0, with k the flow for each metre.
TEST(Controller, ALevelFollowsTheDampedSineOfItsGains) {
  for (const char* analysis : kTransients) {
    for (const double derivative : {0.0, 30.0}) {
      const Simulation run(
          kSump, {analysis, fmt::format("controllers.level.derivative_time={}", derivative)});
      const double mass = 2 + 0.02 * derivative;
      const double decay = 0.01 / mass;
      const double turning = std::sqrt(0.0002 / mass - decay * decay);
      for (const double t : {30.0, 120.0, 500.0}) {
        EXPECT_NEAR(run.at("tank_level", "sump", t) - 2,
                    0.004 / (mass * turning) * std::exp(-decay * t) * std::sin(turning * t),
                    derivative > 0 ? 2e-4 : 2e-5)
            << analysis << t;
      }
    }
  }
}

TEST(Controller, LeavesItsLimitAsSoonAsTheErrorTurns) {
  for (const char* analysis : kTransients) {
    const Simulation run(
        kSump,
        {analysis, "analysis.duration=3000", "controllers.level.between=[0, 1.2]",
         "events=[{at: 0, node: sump, inflow: 0.014}, {at: 1000, node: sump, inflow: 0.008}]"});
    EXPECT_NEAR(run.max("pump_speed", "pump"), 1.2, 1e-6);
    // At the limit the level falls by 2 mm/s, and from the set point on it swings freely.
    EXPECT_NEAR(2 - run.min("tank_level", "sump"),
                0.2 * std::exp(-std::numbers::pi / (3 * std::sqrt(3))), 2e-3)
        << analysis;
  }
}

TEST(Controller, TheSteadyStateMeetsTheSetPointAndStaysThere) {
  const Simulation steady(kBooster);
  EXPECT_NEAR(steady.first("pump_speed", "pump"), speed_for(40 + kResistance * 0.0016, 0.04), 1e-8);
  EXPECT_EQ(steady.warnings(), "");
  for (const char* analysis : kTransients)
    EXPECT_LT(Simulation(kBooster, {analysis}).drift("head"), 1e-7);
}

TEST(Controller, AnExtendedPeriodMeetsItInEveryState) {
  const Simulation day(
      kBooster + "patterns: {day: [1, 1.5, 0.5]}\n",
      {"analysis={type: extended_period, duration: 2 h}", "nodes.town.pattern=day"});
  EXPECT_LT(day.drift("flow") - 0.02, 1e-9);
  EXPECT_NEAR(day.min("head", "town"), 40, 1e-7);
  EXPECT_NEAR(day.max("pump_speed", "pump"), speed_for(40 + kResistance * 0.0036, 0.06), 1e-8);
}

TEST(Controller, SaysWhyItCannotHoldItsSetPoint) {
  const Simulation high(kBooster,
                        {"controllers.hold.measure.head=200", "analysis.type=water_hammer"});
  EXPECT_THAT(high.warnings(), HasSubstr("stops at 1.2"));
  EXPECT_LT(high.drift("head"), 1e-7);
  EXPECT_THAT(Simulation(kBooster, {"controllers.hold.gain=-0.001"}).warnings(),
              HasSubstr("wrong sign"));
  EXPECT_THAT(
      Simulation(kBooster, {"controllers.hold.measure={link: main, flow: 0.05}"}).warnings(),
      HasSubstr("no effect"));
}

TEST(Controller, ParallelPumpsShareAndAValveHoldsItsFlowBesideThem) {
  const Simulation run(
      kBooster,
      {"nodes.pond={type: reservoir, head: 5}",
       ("links.twin={type: pump, from: well, to: station, speed: 0.5, check_valve: true, curve: "
        "[[0, 60], [0.05, 50], [0.1, 20]]}"),
       "links.tap={type: valve, from: town, to: pond, kv: 400}",
       ("controllers.too={measure: {node: town, head: 40}, link: twin, drives: speed, gain: 0.001, "
        "between: [0.3, 1.2]}"),
       "controllers.fill={measure: {link: tap, flow: 0.05}, link: tap, drives: opening, gain: 1}"});
  EXPECT_NEAR(run.first("flow", "tap"), 0.05, 1e-9);
  for (const char* pump : {"pump", "twin"})
    EXPECT_NEAR(run.first("pump_speed", pump), speed_for(40 + kResistance * 0.0081, 0.045), 1e-7);
}

// The head answers the speed at once, a hundredfold after the gain.
TEST(Controller, AHighGainBesideItsOwnPumpDoesNotChatter) {
  for (const char* analysis : kTransients) {
    const Simulation run(
        kBooster + "events: [{at: 1, node: town, demand: 0.06, over: 10}]\n",
        {analysis, "controllers.hold.measure.node=station", "controllers.hold.gain=1"});
    EXPECT_NEAR(run.max("head", "station"), 40, 0.3) << analysis;
    EXPECT_NEAR(run.min("head", "station"), 40, 0.3) << analysis;
    EXPECT_NEAR(run.last("pump_speed", "pump"), speed_for(40, 0.06), 5e-3);
  }
}

TEST(Controller, AnEventTakesTheSettingOver) {
  for (const char* analysis : kTransients) {
    const Simulation run(kBooster + "events: [{at: 1, link: pump, speed: 1, over: 10}]\n",
                         {analysis});
    EXPECT_EQ(run.last("pump_speed", "pump"), 1);
  }
}

TEST(Controller, AGovernorFindsTheGateOfItsLoadNoFasterThanItsStroke) {
  const std::string station = R"(
nodes: {lake: {type: reservoir, head: 200}, inlet: {}, tail: {type: reservoir, head: 0}}
links:
  penstock: {from: lake, to: inlet, length: 300, diameter: 1, friction_factor: 0, wave_speed: 1000}
  unit: {type: turbine, from: inlet, to: tail, rated: {flow: 2, head: 200}, rated_speed: 50 rad/s, efficiency: 0.9, inertia: 8000, runaway_speed: 1.9, runaway_flow: 1}
controllers:
  governor: {measure: {link: unit, speed: 1}, link: unit, drives: opening, gain: 3, integral_time: 5, stroke_time: 20}
events: [{at: 0, link: unit, load: 1.5 MW}]
analysis: {type: steady, duration: 200}
)";
  for (const char* analysis : kTransients) {
    const Simulation run(station, {analysis});
    EXPECT_NEAR(run.at("turbine_opening", "unit", 4), 0.8, 2e-3) << analysis;
    EXPECT_NEAR(run.last("turbine_speed", "unit"), 1, 1e-4);
    EXPECT_NEAR(run.last("turbine_opening", "unit"), 1.5e6 / (0.9 * 1000 * kGravity * 400), 1e-4);
  }
}

TEST(Controller, WhatCannotWorkIsRefusedByName) {
  for (const auto& [change, word] :
       {std::pair("controllers.hold.drives=opening", "is not something"),
        {"controllers.hold.measure.node=well", "head is fixed"},
        {"controllers.hold.measure={node: town, level: 1}", "does not apply"},
        {"controllers.hold.between=[1, 0.5]", "lower limit first"},
        {"controllers.hold.gain=0", "must not be 0"},
        {"controllers.again={measure: {node: town, head: 9}, link: pump, drives: speed, gain: 1}",
         "drives already"}}) {
    const std::vector<std::string> changes{change};
    EXPECT_THAT([&] { std::ignore = model_of(kBooster, changes); },
                ::testing::ThrowsMessage<InputError>(HasSubstr(word)));
  }
}

}  // namespace
}  // namespace pipewave::testing
