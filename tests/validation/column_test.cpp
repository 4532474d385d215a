// The rigid-column analysis against closed forms, and against the characteristics.
#include <cmath>
#include <numbers>

#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

using std::numbers::pi;

const std::string kDrain = R"(
nodes:
  tank: {type: tank, area: 3, level: 2}
  air: {type: outlet}
links:
  hole: {type: orifice, from: tank, to: air, area: 0.002, discharge_coefficient: 0.5}
analysis: {type: rigid_column, duration: 3000, stop_when: {node: tank, level_below: 0.5}}
)";

TEST(Column, DrainsAPrismAndAConeInTheTimeOfTorricelli) {
  const double outflow = 0.001 * std::sqrt(2 * kGravity);
  expect_error("relative time, prism",
               Simulation(kDrain).time.back() / (6 * (std::sqrt(2) - std::sqrt(0.5)) / outflow) - 1,
               2e-5);
  const Simulation cone(kDrain, {"nodes.tank={type: tank, level: 2, shape: {type: cone, "
                                 "bottom_diameter: 0, top_diameter: 4, height: 2}}"});
  expect_error(
      "relative time, cone",
      cone.time.back() / (0.4 * pi * (std::pow(2, 2.5) - std::pow(0.5, 2.5)) / outflow) - 1, 2e-5);
}

TEST(Column, ItsErrorFallsWithTheTolerance) {
  const std::string tube = R"(
nodes:
  a: {type: tank, area: 1, level: 3}
  b: {type: reservoir, head: 2}
links:
  tube: {from: a, to: b, length: 50, diameter: 0.5, friction_factor: 0}
analysis: {type: rigid_column, duration: 160, start: rest}
output: {interval: 160}
)";
  const double frequency = std::sqrt(kGravity * pi / 16 / 50);
  const auto error = [&](const Simulation& run) {
    return run.last("tank_level", "a") - 2 - std::cos(160 * frequency);
  };
  const Simulation usual(tube);
  expect_error("level in m after five swings", error(usual), 5e-4);
  expect_error("the same at 1e-9", error(Simulation(tube, {"analysis.tolerance=1e-9"})), 2e-6);
  expect_error("trough in m, between two rows", usual.cell("extremes", "head_min", "a") - 1, 2e-4);
}

// Allievi: under an even closure the rise tends to H₀·(K/2 + √(K + K²/4)), with K = (L·v/g·H₀·T)².
TEST(Column, AnEvenClosureReachesAllievisRise) {
  const Simulation run(R"(
nodes:
  upper: {type: reservoir, head: 50}
  gate: {}
  lower: {type: reservoir, head: 0}
links:
  main: {from: upper, to: gate, length: 500, diameter: 1, friction_factor: 0}
  valve: {type: valve, from: gate, to: lower, initial_flow: 1.5}
events:
  - {at: 1, link: valve, opening: 0, over: 20}
analysis: {type: rigid_column, duration: 30}
)");
  const double k = std::pow(500 * 1.5 / (pi / 4) / (kGravity * 50 * 20), 2);
  expect_error(
      "relative rise",
      (run.cell("extremes", "head_max", "gate") - 50) / (50 * (k / 2 + std::sqrt(k + k * k / 4))) -
          1,
      1e-3);
  EXPECT_NEAR(run.cell("extremes", "head_min", "gate"), 50, 1e-4);
}

TEST(Column, ARampedDemandTakesTheHeadThatAcceleratesThePipe) {
  const Simulation run(R"(
nodes:
  upper: {type: reservoir, head: 50}
  bend: {}
  town: {}
links:
  first: {from: upper, to: bend, length: 300, diameter: 1, friction_factor: 0}
  second: {from: bend, to: town, length: 100, diameter: 0.5, friction_factor: 0}
events:
  - {at: 1, node: town, demand: 0.4, over: 20}
analysis: {type: rigid_column, duration: 30}
)");
  expect_error("head in m", run.at("head", "town", 10) - 50 + 0.02 * 700 / (kGravity * pi / 4),
               1e-5);
  EXPECT_NEAR(run.last("head", "town"), 50, 1e-5);
}

TEST(Column, ASlowSurgeTankSwingsAsInWaterHammer) {
  const std::string plant = R"(
nodes:
  lake: {type: reservoir, head: 100}
  shaft: {type: tank, elevation: 60, diameter: 6}
  tail: {type: reservoir, head: 0}
links:
  tunnel: {from: lake, to: shaft, length: 1500, diameter: 2.5, friction_factor: 0.015, wave_speed: 1250}
  turbine: {type: valve, from: shaft, to: tail, initial_flow: 10}
events:
  - {at: 2, link: turbine, opening: 0, over: 10}
analysis: {type: rigid_column, duration: 600}
output: {interval: 1}
)";
  const Simulation rigid(plant);
  const Simulation elastic(plant, {"analysis.type=water_hammer", "analysis.time_step=0.02"});
  const double swing = rigid.max("tank_level", "shaft") - rigid.min("tank_level", "shaft");
  expect_error("largest difference over three periods, as a share of the swing",
               largest_difference(rigid.series("tank_level", "shaft"),
                                  elastic.series("tank_level", "shaft")) /
                   swing,
               0.01);
}

TEST(Column, ASiphonsCrestHasBernoullisPressure) {
  const Simulation run(R"(
nodes:
  pond: {type: reservoir, head: 5}
  ditch: {type: reservoir, head: 2}
links:
  hose: {type: siphon, from: pond, to: ditch, length: 40, diameter: 0.2, friction_factor: 0.02, loss: 2,
         crest: {elevation: 8, distance: 10, loss: 0.7}}
)");
  const double velocity_head = 3.0 / (4 + 2);
  expect_error("pressure in Pa",
               run.cell("siphons", "crest_pressure", "hose") +
                   1000 * kGravity * (3 + (1 + 1 + 0.7) * velocity_head),
               1e-4);
}

}  // namespace
}  // namespace pipewave::testing
