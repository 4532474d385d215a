// Devices and events whose timing matters.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <string>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

constexpr std::array kTransients{"analysis.type=water_hammer", "analysis.type=rigid_column"};

TEST(Turbine, AnImpulseWheelNearsRunawayAsAnExponential) {
  const std::string plant = R"(
nodes: {lake: {type: reservoir, head: 200}, inlet: {}, tail: {type: reservoir, head: 0}}
links:
  penstock: {from: lake, to: inlet, length: 300, diameter: 1, friction_factor: 0, wave_speed: 1000}
  unit: {type: turbine, from: inlet, to: tail, rated: {flow: 2, head: 200}, rated_speed: 50 rad/s, efficiency: 0.9, inertia: 8000, runaway_speed: 1.9, runaway_flow: 1, opening: 0.5}
events: [{at: 0, link: unit, action: trip}]
analysis: {type: steady, duration: 20}
)";
  const double power = 0.9 * 1000 * kGravity * 200;
  for (const char* analysis : kTransients) {
    const Simulation run(plant, {analysis});
    EXPECT_NEAR(run.first("turbine_power", "unit") / power, 1, 1e-9);
    EXPECT_LT(run.drift("flow"), 1e-8);
    EXPECT_NEAR(run.at("turbine_speed", "unit", 12),
                1.9 - 0.9 * std::exp(-12 * power / (8000 * 2500 * 0.9)), 1e-4);
    const Simulation francis(plant,
                             {analysis, "links.unit.runaway_flow=0.6", "analysis.duration=400"});
    EXPECT_NEAR(francis.last("turbine_speed", "unit"), 1.9, 1e-3);
    EXPECT_NEAR(francis.last("flow", "unit"), 0.6, 1e-3);
    EXPECT_THAT(Simulation(plant, {analysis, "nodes.lake.head=900"}).warnings(),
                ::testing::HasSubstr("simple law"));
  }
}

// A head of 10 m slows the column evenly, long after it was last slowed a little.
TEST(DynamicCheckValve, ShutsAtTheReverseVelocityOfItsLastFall) {
  const std::string line = R"(
nodes: {upper: {type: reservoir, head: 50.02, elevation: 0}, back: {}, lower: {type: reservoir, head: 50}}
links:
  flap: {type: check_valve, from: upper, to: back, diameter: 0.3, loss: 0.1, reverse_velocity: [[2, 0.4]]}
  main: {from: back, to: lower, length: 100, diameter: 0.3, friction_factor: 0, wave_speed: 1000}
events: [{at: 1, node: upper, head: [[0, 50.02], [0.2, 45], [0.8, 45], [1, 50.01], [9, 50.01], [9.2, 40]]}]
analysis: {type: steady, duration: 12.2}
output: {interval: 1 ms}
)";
  for (const char* analysis : kTransients) {
    const Simulation run(line, {analysis});
    const double shut = run.events("flap", "check_valve_closed").at(0);
    const double area = std::numbers::pi / 4 * 0.09;
    const double reverse = -run.min("flow", "flap") / area;
    const double deceleration = (run.at("flow", "flap", 10) / area + reverse) / (shut - 10);
    EXPECT_NEAR(deceleration, kGravity / 10, 0.07);
    EXPECT_NEAR(reverse / (0.2 * deceleration), 1, 0.02) << analysis;
  }
}

const std::string kGuarded = R"(
nodes: {line: {type: reservoir, head: 50, elevation: 0}, tee: {}, pit: {type: outlet}}
links:
  feed: {from: line, to: tee, length: 10, diameter: 2, friction_factor: 0.01, wave_speed: 1000}
  guard: {type: relief_valve, from: tee, to: pit, kv: 36, set_pressure: 60 m, full_open_pressure: 70 m, opening_time: 4, closing_time: 8}
events: [{at: 0, node: line, head: [[0, 50], [1, 59], [1.04, 100], [10, 100], [10.04, 50]]}]
analysis: {type: steady, duration: 25}
)";

TEST(MovingReliefValve, TravelsEvenlyAndItsDischargeIsTotalled) {
  const auto capacity = [](double head) { return 0.01 * std::sqrt(head * 1000 * kGravity / 1e5); };
  for (const char* analysis : kTransients) {
    const Simulation run(kGuarded, {analysis});
    EXPECT_NEAR(run.at("valve_opening", "guard", 3), 0.5, 0.01);
    EXPECT_NEAR(run.at("valve_opening", "guard", 16), 0.25, 0.01);
    EXPECT_NEAR(run.events("guard", "relief_valve_closed").back(), 18, 0.1);
    for (const char* id : {"guard", "pit"})
      EXPECT_NEAR(run.cell("discharges", "volume", id) / (7 * capacity(100) + 4 * capacity(50)), 1,
                  0.02);
  }
}

TEST(MovingReliefValve, StaysOpenDownToItsReseatPressure) {
  for (const char* analysis : kTransients) {
    const Simulation run(kGuarded,
                         {analysis, "links.guard.reseat_pressure=54 m", "analysis.duration=200",
                          "events=[{at: 0, node: line, head: [[0, 50], [100, 70], [200, 50]]}]"});
    EXPECT_NEAR(run.events("guard", "relief_valve_opened").at(0), 50, 0.1);
    EXPECT_NEAR(run.events("guard", "relief_valve_closed").at(0), 180, 0.2);
  }
}

const std::string kTap = R"(
nodes: {upper: {type: reservoir, head: 90}, tee: {}, pit: {type: outlet}}
links:
  main: {from: upper, to: tee, length: 50, diameter: 1, friction_factor: 0.02, wave_speed: 1000}
  tap: {type: valve, from: tee, to: pit, kv: 10, opening: 0.2}
  spare: {type: valve, from: tee, to: pit, kv: 10, opening: 0}
analysis: {type: steady, duration: 60}
)";

TEST(Events, RepeatTheirTablesAndWaitForAConditionToHold) {
  // The tap is over half open from 1 to 3 s in each cycle of 10 s, and again from 5 to 9 s.
  const auto events = [](double holding) {
    return fmt::format(
        "events=[{{at: 0, link: tap, repeat: true, opening: [[0, 0.2], [2, 0.8], [4, 0.2], [6, "
        "0.8], [8, 0.8], [10, 0.2]]}}, {{when: {{link: tap, opening_above: 45 deg, for: {}}}, "
        "link: spare, opening: 1, over: 1}}]",
        holding);
  };
  for (const char* analysis : kTransients) {
    const Simulation run(kTap, {analysis, events(3)});
    EXPECT_NEAR(run.at("valve_opening", "tap", 51), 0.5, 1e-6);
    const std::vector<double> times = run.events("spare", "opening");
    ASSERT_EQ(times.size(), 6);
    EXPECT_NEAR(times.front(), 8, 0.01);
    EXPECT_NEAR(times.back(), 58, 0.01);
    EXPECT_EQ(Simulation(kTap, {analysis, events(5e-6)}).events("spare", "opening").size(), 12);
    EXPECT_TRUE(Simulation(kTap, {analysis, events(4.2)}).events("spare", "opening").empty());
  }
}

}  // namespace
}  // namespace pipewave::testing
