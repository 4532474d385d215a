#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

using std::numbers::pi;
using ::testing::HasSubstr;
constexpr double kArea = pi / 4 * 0.25;
constexpr double kInertia = 400 / (kGravity * kArea);
constexpr double kImpedance = 1000 / (kGravity * kArea);
constexpr double kAtmosphere = 101325 / (1000 * kGravity);

/// A frictionless line whose flow of 0.2 m³/s is stopped at once at `end`.
Simulation stopped_line(const std::string& end, std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.begin(), "nodes.end=" + end);
  return Simulation(R"(
nodes: {lake: {type: reservoir, head: 120, elevation: 0}, end: {}, tail: {type: reservoir, head: 0}}
links:
  main: {from: lake, to: end, length: 400, diameter: 0.5, friction_factor: 0, wave_speed: 1000}
  gate: {type: valve, from: end, to: tail, initial_flow: 0.2}
events: [{at: 0, link: gate, opening: 0}]
analysis: {type: water_hammer, duration: 120, time_step: 0.01}
)",
                    overrides);
}

TEST(SurgeTank, SwingsWithTheAmplitudeAndPeriodOfAUTube) {
  const Simulation run = stopped_line("{type: tank, elevation: 110, area: 1.5}");
  expect_error("relative rise",
               (run.max("tank_level", "end") - 10) / (0.2 * std::sqrt(kInertia / 1.5)) - 1, 1e-3);
  const double period = 2 * pi * std::sqrt(kInertia * 1.5);
  expect_error("relative time of the trough",
               run.cell("ranges", "time_of_min", "end") / (0.75 * period) - 1, 1e-3);
}

TEST(SurgeTank, AThrottleCutsTheRiseByTheClosedForm) {
  // I·Q·dQ/dz = −A·(z + R·Q²) gives Q² = (Q₀² − 1/(kR))·exp(−kz) + (1/k − z)/R, with k = 2AR/I.
  const Simulation run = stopped_line(
      "{type: tank, elevation: 110, area: 1.5, throttle: {diameter: 0.5, loss_in: 40}}");
  const double r = 40 / (2 * kGravity * kArea * kArea);
  const double k = 3 * r / kInertia;
  double rise = 1;
  for (int i = 0; i < 100; ++i) rise = 1 / k + (r * 0.04 - 1 / k) * std::exp(-k * rise);
  expect_error("relative rise", (run.max("tank_level", "end") - 10) / rise - 1, 5e-3);
}

TEST(SurgeTank, SpillsWhatTheColumnStillCarries) {
  const Simulation run =
      stopped_line("{type: tank, elevation: 110, area: 1.5, max_level: 11, overflow: true}");
  const double spilled = (kInertia * 0.04 - 1.5) / 2;  // the energy left at the rim, over its 1 m
  expect_error("relative volume", run.integral("tank_spill", "end") / spilled - 1, 3e-3);
  EXPECT_EQ(run.max("tank_level", "end"), 11);
  EXPECT_FALSE(run.events("end", "full").empty());
}

TEST(SurgeTank, WarnsWhenItRunsEmpty) {
  const Simulation run = stopped_line("{type: tank, elevation: 119, area: 1.5}");
  EXPECT_GT(run.min("tank_level", "end"), -1e-3);
  EXPECT_THAT(run.warnings(), HasSubstr("runs empty"));
}

TEST(OneWayTank, HoldsTheDownsurgeAtItsLevelAndNeverFills) {
  const Simulation run = stopped_line(
      "{type: tank, elevation: 60, level: 2, area: 1e4, one_way: true}", {"analysis.duration=5"});
  expect_error("lowest head in m", run.min("head", "end") - 62, 1e-3);
  EXPECT_NEAR(run.at("head", "end", 0.5), 120 + kImpedance * 0.2, 1e-6);
  EXPECT_EQ(run.max("tank_level", "end"), 2);
}

TEST(AirVessel, StoresTheColumnsEnergy) {
  const Simulation run =
      stopped_line("{type: air_vessel, gas_volume: 20, volume: 50, exponent: 1.3}");
  const double volume = run.min("gas_volume", "end");
  const double work =
      (120 + kAtmosphere) * (20 / 0.3 * (std::pow(20 / volume, 0.3) - 1) - (20 - volume));
  expect_error("relative energy", work / (kInertia * 0.04 / 2) - 1, 5e-3);
  EXPECT_NEAR(run.max("head", "end") + kAtmosphere,
              (120 + kAtmosphere) * std::pow(20 / volume, 1.3), 1e-6);
}

TEST(AirVessel, WarnsWhenItDrains) {
  const Simulation run =
      stopped_line("{type: air_vessel, gas_volume: 2, volume: 2.1}", {"analysis.duration=15"});
  EXPECT_NEAR(run.max("gas_volume", "end"), 2.1, 2e-3);
  EXPECT_THAT(run.warnings(), HasSubstr("drains"));
}

TEST(AirVessel, ATinyOneDoesNotRingPastJoukowsky) {
  const Simulation run =
      stopped_line("{type: air_vessel, gas_volume: 0.1 L}", {"analysis.duration=0.7"});
  EXPECT_NEAR(run.max("head", "end"), 120 + kImpedance * 0.2, 5);
}

TEST(AirValve, AdmitsAirAtTheRateOfItsNozzle) {
  // The downsurge draws Q = (H − 120)/B + 0.2 from the pocket; air must fill that at its pressure.
  for (const double inlet : {0.03, 0.012}) {
    const Simulation run = stopped_line(
        fmt::format("{{type: air_valve, elevation: 60, inflow_diameter: {}, outflow_diameter: 0}}",
                    inlet),
        {"nodes.tail.head=200", "links.gate.initial_flow=-0.2", "analysis.duration=0.7"});
    const double head = run.last("head", "end");
    const double ratio = 1 + (head - 60) / kAtmosphere;
    const double flux = ratio < 0.5283
                            ? 0.6847
                            : std::sqrt(7 * (std::pow(ratio, 1.4286) - std::pow(ratio, 1.7143)));
    const double air = 0.6 * pi / 4 * inlet * inlet * flux * std::sqrt(287 * 293.15) / ratio;
    EXPECT_EQ(ratio < 0.5283, inlet < 0.02);
    expect_error("relative air flow", air / ((head - 120) / kImpedance + 0.2) - 1, 1e-3);
  }
}

TEST(ReliefValve, ClipsTheWaveWhereItsFlowMeetsTheCharacteristic) {
  const Simulation run = stopped_line(
      "{}", {"analysis.duration=0.7",
             "links.relief={type: relief_valve, from: end, to: tail, "
             "diameter: 80 mm, loss: 2, set_pressure: 140 m, full_open_pressure: 160 m}"});
  const double head = run.last("head", "end");
  const double flow = (head - 140) / 20 * pi / 4 * 0.0064 * std::sqrt(kGravity * head);
  expect_error("head in m", head - 120 - kImpedance * (0.2 - flow), 1e-6);
  EXPECT_EQ(run.first("flow", "relief"), 0);
}

TEST(CheckValve, ShutsOverItsClosingTimeOnceTheFlowReverses) {
  const Simulation run(R"(
nodes: {a: {type: reservoir, head: 10}, b: {type: reservoir, head: 6}}
links: {flap: {type: check_valve, from: a, to: b, diameter: 0.5, loss: 2, closing_time: 2}}
events: [{at: 1, node: b, head: 14}, {at: 4, node: b, head: 6}]
analysis: {type: water_hammer, duration: 5, time_step: 0.001}
)");
  const double open = kArea * std::sqrt(4 * kGravity);
  expect_error("relative flow half way", run.at("flow", "flap", 2) / (-open / 2) - 1, 1e-3);
  EXPECT_NEAR(run.events("flap", "check_valve_closed").at(0), 3, 0.005);
  EXPECT_EQ(run.at("flow", "flap", 3.5), 0);
  EXPECT_NEAR(run.last("flow", "flap"), open, 1e-9);
}

TEST(Orifice, PassesTorricellisFlow) {
  const Simulation run(
      "nodes: {a: {type: reservoir, head: 4}, b: {type: outlet}}\n"
      "links: {hole: {type: orifice, from: a, to: b, area: 10 cm2, kind: external_nozzle}}");
  expect_error("relative flow", run.first("flow", "hole") / (0.82e-3 * std::sqrt(8 * kGravity)) - 1,
               1e-10);
}

TEST(When, FiresEachTimeItsConditionBecomesTrueAndStopsTheRun) {
  // The square wave at the shut end turns every 0.8 s.
  const Simulation run = stopped_line(
      "{}",
      {"nodes.spare={type: reservoir, head: 0}",
       "links.idle={type: valve, from: spare, to: tail, kv: 1}", "analysis.duration=4",
       "events.1={when: {node: end, pressure_above: 15 bar}, delay: 0.3, link: idle, opening: 0}"});
  EXPECT_THAT(run.events("idle", "opening"),
              ::testing::Pointwise(::testing::DoubleNear(0.011), {0.3, 1.9, 3.5}));
  const Simulation stopped =
      stopped_line("{}", {"analysis.stop_when={link: main, flow_below: 0}", "output.interval=1"});
  EXPECT_NEAR(stopped.time.back(), 0.4, 0.011);
}

}  // namespace
}  // namespace pipewave::testing
