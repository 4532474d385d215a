// What holds for every model of friction, creep and gas, and for a pipe's own check valve.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/errors.h"
#include "solver/hammer/friction/friction_fit.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

const char* const kFrictions[] = {"steady", "quasi_steady", "unsteady", "brunone"};

/// A line whose end shuts, or which lies at rest until its reservoir gives a pulse. It rings for
/// 160 travel times.
std::string ringing_line(unsigned seed) {
  Dice dice(seed);
  const double diameter = dice.scale(0.02, 1);
  const double travel = dice.scale(0.02, 0.3);
  const double wave_speed = dice.between(300, 1300);
  const double reaches = 1 + dice.below(12) + (dice.chance(0.3) ? dice.between(0, 1) : 0);
  const double step = travel / reaches;
  const double viscosity =
      dice.chance(0.3) ? dice.scale(1e-5, 1e-2) * diameter * diameter / step : 1e-6;
  const double velocity = dice.chance(0.3) ? 0 : dice.scale(0.01, 0.5);
  const double roughness = diameter * dice.scale(1e-6, 0.02);
  const std::string friction =
      dice.chance(0.3) ? "friction_factor: 1e-3" : fmt::format("roughness: {}", roughness);
  const double compliance = dice.chance(0.4) ? dice.scale(1e-12, 1e-9) : 0;
  const double retardation = step * dice.scale(0.01, 100);
  const std::string event =
      velocity > 0 ? "node: end, demand: 0"
                   : fmt::format("node: upper, head: [[0, 520], [{0}, 520], [{1}, 500]]",
                                 2 * travel, 2.1 * travel);
  return fmt::format(R"(
fluid: {{density: 1000, kinematic_viscosity: {}}}
nodes: {{upper: {{type: reservoir, head: 500}}, end: {{demand: {}}}}}
links:
  main: {{from: upper, to: end, length: {}, diameter: {}, wave_speed: {}, {},
         wall: {{thickness: {}, creep: [[{}, {}]]}}}}
events: [{{at: 0, {}}}]
analysis: {{type: water_hammer, demands: fixed, duration: {}, time_step: {}, wave_speed_tolerance: 0,
           friction: {}, cavitation: {}}}
)",
                     viscosity, velocity * std::numbers::pi * diameter * diameter / 4,
                     travel * wave_speed, diameter, wave_speed, friction, diameter / 10, compliance,
                     retardation, event, 160 * travel, step, kFrictions[seed % 4],
                     seed % 3 == 0 ? "gas, void_fraction: 1e-3" : "vapour");
}

// At a shut end the head is twice the passing wave, so its mean square follows the line's energy.
TEST(PipeInterior, NoModelAddsEnergy) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    const std::string text = ringing_line(seed);
    const Simulation run(text);
    ASSERT_EQ(run.outcome.status, Status::complete) << text;
    const std::vector<double>& head = run.series("head", "end");
    const std::size_t quarter = (head.size() - 1) / 4;
    double energies[4] = {};
    for (std::size_t i = 0; i < 4 * quarter; ++i)
      energies[i / quarter] += std::pow(head[i + 1] - 500, 2);
    EXPECT_GT(energies[0], 1e-3) << text;
    // A pulse takes a part of the first quarter to arrive.
    const int first = run.first("flow", "main") > 1e-9 ? 1 : 2;
    for (int i = first; i < 4; ++i) EXPECT_LT(energies[i], energies[i - 1] + 1e-12) << text;
  }
}

TEST(PipeInterior, NothingMovesWithoutAnEvent) {
  for (unsigned seed = 0; seed < 48; ++seed) {
    const std::string text = fmt::format(
        "{}defaults: {{pipe: {{wall: {{thickness: 0.02, creep: [[{}, 0.1]]}}}}}}\n"
        "analysis: {{type: water_hammer, duration: 3, time_step: 7 ms, friction: {}, cavitation: "
        "{}}}",
        random_network(seed, {.events = false}), seed % 3 == 0 ? 1e-10 : 0, kFrictions[seed % 4],
        seed / 4 % 2 == 0 ? "vapour" : "gas, void_fraction: 1e-3");
    EXPECT_LT(Simulation(text).drift("head"), 1e-6) << seed;
  }
}

TEST(PipeInterior, FittedFrictionFollowsThePipesLaw) {
  Dice dice(1);
  double worst = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const double diameter = dice.scale(0.01, 3);
    const Friction friction =
        trial % 5 == 0 ? Friction{Friction::Kind::hazen_williams, 120}
                       : Friction{Friction::Kind::roughness, diameter * dice.scale(1e-8, 0.05)};
    Medium medium;
    medium.fluid.kinematic_viscosity = dice.scale(1e-6, 1e-4);
    const double loss = dice.chance(0.3) ? dice.scale(0.1, 1000) : 0;
    const Pipe pipe({.length = 500, .diameter = diameter, .friction = friction, .loss = loss},
                    medium);
    const double impedance = 100 / pipe.area();
    const auto fit = solver::fit_friction(pipe, dice.scale(0.01, 4) * pipe.area(), impedance, 0.01);
    for (int sample = 0; sample < 100; ++sample) {
      const double flow = -dice.scale(0.002, 12) * pipe.area();
      worst = std::max(
          worst, std::abs(fit.loss(impedance * flow) / (0.01 * pipe.head_loss(flow).value) - 1));
    }
    EXPECT_GT(fit.loss(1e-9), 0);
    EXPECT_GT(fit.loss(1e9), 0);
  }
  fmt::print("  largest relative misfit: {:.3g}\n", worst);
  EXPECT_LT(worst, 1e-3);
}

const std::string kOneWayLine = R"(
nodes: {upper: {type: reservoir, head: 200}, end: {demand: 0.05}}
links:
  main: {from: upper, to: end, length: 600, diameter: 0.3, friction_factor: 0, wave_speed: 1200, check_valve: true}
events: [{at: 0, node: end, demand: 0}]
analysis: {type: water_hammer, demands: fixed, duration: 3, time_step: 10 ms}
)";

TEST(PipeInterior, CheckValveSeatsAndTrapsTheSurge) {
  const Simulation run(kOneWayLine);
  EXPECT_THAT(run.events("main", "check_valve_closed"),
              ::testing::ElementsAre(::testing::DoubleNear(0.51, 1e-9)));
  EXPECT_GT(run.min("flow", "main"), -1e-9);
  EXPECT_NEAR(run.last("head", "end"), 200 + 1200 * 0.05 / (std::numbers::pi * 0.0225 * kGravity),
              1e-6);
  EXPECT_LT(Simulation(kOneWayLine, {"links.main.check_valve=false"}).min("flow", "main"), -0.049);
}

TEST(PipeInterior, CheckValveOpensWhenTheHeadBehindItRises) {
  const Simulation run(kOneWayLine, {"events.1={at: 2, node: upper, head: 300}"});
  EXPECT_THAT(run.events("main", "check_valve_opened"),
              ::testing::ElementsAre(::testing::DoubleNear(2.01, 1e-9)));
}

TEST(PipeInterior, BadCreepIsRefusedByName) {
  const auto refusal = [](const std::string& wall) -> std::string {
    try {
      (void)model_of(kOneWayLine, {"links.main.wall=" + wall});
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(refusal("{creep: [[1e-10, 1]]}"), HasSubstr("thickness"));
  EXPECT_THAT(refusal("{thickness: 0.01, creep: [[1e-10, 0]]}"), HasSubstr("retardation time"));
  EXPECT_THAT(refusal("{thickness: 0.01, creep: [[-1e-10, 1]]}"), HasSubstr("compliance"));
  EXPECT_THAT(refusal("{thickness: 0.01, creep: [1e-10, 1]}"), HasSubstr("two values"));
  EXPECT_THAT(refusal("{thickness: 0.01, creep: 3}"), HasSubstr("rows"));
}

}  // namespace
}  // namespace pipewave::testing
