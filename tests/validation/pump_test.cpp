#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/device/machines/pump.h"
#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
constexpr double kRated = 1500 * std::numbers::pi / 30;
constexpr double kShaftPower = 1000 * kGravity * 0.1 * 40 / 0.8;
/// I·ω₀²/P₀, in seconds.
constexpr double kRunDown = 4 * kRated * kRated / kShaftPower;

const std::string kStation = R"(
nodes: {sump: {type: reservoir, head: 0, elevation: -2}, out: {}, top: {type: reservoir, head: 30}}
links:
  pump: {type: pump, from: sump, to: out, duty: {flow: 0.1, head: 40}, efficiency: 0.8, rated_speed: 1500 rpm, inertia: 4}
  main: {from: out, to: top, length: 500, diameter: 0.5, specific_resistance: 2, wave_speed: 1000}
)";
const std::string kTrip =
    "events: [{at: 0, link: pump, action: trip}]\n"
    "analysis: {type: water_hammer, duration: 20, time_step: 0.01}\n";

TEST(Pump, MeetsItsSystemWhereTheParabolasCross) {
  // α²·(4/3)·H₀·t² − (H₀/3)·(Q/Q₀)² = 30 + 1000·Q²
  const Simulation run(kStation, {"links.pump.speed=0.95", "links.pump.trim=0.9"});
  const double flow = std::sqrt((160.0 / 3 * std::pow(0.95 * 0.9, 2) - 30) / (4000.0 / 3 + 1000));
  expect_error("relative flow", run.first("flow", "pump") / flow - 1, 1e-9);
  EXPECT_NEAR(run.cell("pumps", "npsh_available", "pump"), 2 - kVapourHead, 1e-9);
}

TEST(Pump, TakesThePowerOfItsEfficiency) {
  const Simulation at_duty(kStation);
  EXPECT_NEAR(at_duty.first("pump_power", "pump") / kShaftPower, 1, 1e-8);
  const Simulation tabled(
      kStation, {"nodes.top.head=40", "links.pump.efficiency=[[0, 0], [0.1, 0.8], [0.15, 0.7]]"});
  EXPECT_NEAR(tabled.cell("pumps", "efficiency", "pump"), 8 * tabled.first("flow", "pump"), 1e-9);
  const Simulation unknown(kStation, {"links.pump.efficiency=null"});
  EXPECT_TRUE(std::isnan(unknown.cell("pumps", "power", "pump")));
}

TEST(Pump, PassesThroughThreePoints) {
  for (const auto& [flow, head] : {std::pair(0.06, 44.0), std::pair(0.11, 25.0)}) {
    const Simulation run(
        kStation, {"links.pump.duty=null", "links.pump.curve=[[0, 50], [0.06, 44], [0.11, 25]]",
                   fmt::format("nodes.top={{demand: {}}}", flow)});
    EXPECT_NEAR(run.first("pump_head", "pump"), head, 1e-8);
  }
}

TEST(Pump, CoastsAgainstAShutValveAsAHyperbola) {
  // At shut-off the built-in torque is 0.45·α², so α = 1/(1 + 0.45·t/T).
  const Simulation run(kStation + kTrip, {"nodes.top.head=70"});
  expect_error("speed", run.last("pump_speed", "pump") - 1 / (1 + 0.45 * 20 / kRunDown), 1e-5);
  EXPECT_THAT(run.warnings(), HasSubstr("delivers nothing"));
}

TEST(Pump, RunsAwayBackwardsWithNoCheckValve) {
  // The published table's torque vanishes at 29.5°: under rated head α = −1.15 and v = −0.65.
  const Simulation run(kStation + kTrip,
                       {"links.pump.check_valve=false", "nodes.top.head=40",
                        "links.main.specific_resistance=0", "analysis.duration=120"});
  expect_error("speed", run.last("pump_speed", "pump") + 1.15, 0.01);
  expect_error("relative flow", run.last("flow", "pump") / 0.1 + 0.65, 0.01);
}

TEST(Pump, RunsUpOnItsMotorAsAHyperbolicTangent) {
  // T·dα/dt = 1.8 − 0.45·α² against a shut valve.
  const Simulation run(
      kStation + kTrip,
      {"nodes.top.head=300", "links.pump.status=closed", "events.0.action=start",
       "links.pump.motor_torque=[[0, 1.8], [1.5, 1.8], [1.6, 0]]", "analysis.duration=1"});
  expect_error("speed", run.last("pump_speed", "pump") - 2 * std::tanh(0.9 / kRunDown), 1e-5);
}

TEST(Pump, ATripEndsARampOfItsSpeed) {
  const Simulation run(kStation + kTrip, {"nodes.top.head=70", "events.0.at=5",
                                          "events.1={at: 0, link: pump, speed: 0.6, over: 10}"});
  EXPECT_NEAR(run.last("pump_speed", "pump"), 1 / (1 / 0.8 + 0.45 * 15 / kRunDown), 1e-5);
}

TEST(Pump, ItsMapHasNoJumpAndMakesNoEnergy) {
  const std::vector<Curve::Knot> humped{{0.02, 30}, {0.04, 32}, {0.1, 25}, {0.13, 15}};
  for (const PumpCatalogue& catalogue :
       {PumpCatalogue{.duty = Duty{0.1, 30}, .efficiency = 0.85},
        PumpCatalogue{.curve = PumpCurve({{0, 60}, {0.1, 30}, {0.15, 20}}), .efficiency = 0.85},
        PumpCatalogue{.curve = PumpCurve(humped),
                      .efficiencies = Curve({{0.03, 0.4}, {0.1, 0.85}, {0.13, 0.7}})}}) {
    const PumpMap map(catalogue);
    double head = map.head({1}, {0}).value;
    double torque = map.torque({1}, {0}).value;
    for (int step = 1; step <= 36000; ++step) {
      const Dual speed{std::cos(step * std::numbers::pi / 18000)};
      const Dual flow{std::sin(step * std::numbers::pi / 18000)};
      const double next_head = map.head(speed, flow).value;
      const double next_torque = map.torque(speed, flow).value;
      ASSERT_NEAR(next_head, std::exchange(head, next_head), 0.005) << step;
      ASSERT_NEAR(next_torque, std::exchange(torque, next_torque), 0.005) << step;
      ASSERT_LE(0.85 * flow.value * head, speed.value * torque + 1e-9) << step;
    }
  }
}

TEST(Pump, SaysWhatItEstimatesAndWhenItsDataIsBorrowedFromAnotherKind) {
  // The worked example that accompanies Thorley's formulas.
  expect_error("inertia in kg m2", estimated_inertia(685e3, 1480 * std::numbers::pi / 30) - 44.0,
               0.05);
  EXPECT_THAT(Simulation(kStation + kTrip, {"links.pump.inertia=null"}).notes(),
              HasSubstr("inertia"));
  const Simulation radial(kStation + kTrip);
  EXPECT_EQ(radial.notes() + radial.warnings(), "");
  EXPECT_THAT(Simulation(kStation + kTrip, {"links.pump.rated_speed=6000 rpm"}).notes(),
              HasSubstr("built-in mixed pump"));
  EXPECT_THAT(Simulation(kStation + kTrip, {"links.pump.rated_speed=300 rpm"}).warnings(),
              HasSubstr("specific speed"));
  EXPECT_THAT(Simulation(kStation, {"links.pump.npsh_required=13"}).warnings(), HasSubstr("NPSH"));
  EXPECT_THAT(Simulation(kStation, {"nodes.top.head=-90"}).warnings(),
              HasSubstr("outside its curve"));
}

}  // namespace
}  // namespace pipewave::testing
