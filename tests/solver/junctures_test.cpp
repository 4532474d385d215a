// Layouts that other engines make their users redraw.
#include <gtest/gtest.h>

#include <numbers>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

constexpr double kArea = std::numbers::pi / 4 * 0.2 * 0.2;

TEST(Layouts, ExactlyOnePipeCarriesJoukowskysWave) {
  const Simulation run(R"(
nodes: {a: {type: reservoir, head: 200}, b: {demand: 0.03}}
links: {only: {from: a, to: b, length: 500, diameter: 0.2, friction_factor: 0, wave_speed: 1000}}
events: [{at: 0, node: b, demand: 0}]
analysis: {type: water_hammer, duration: 0.5})");
  EXPECT_NEAR(run.last("head", "b"), 200 + 1000 * 0.03 / (kGravity * kArea), 1e-6);
}

// Three pipes meet the pump's outlet and the valve's inlet, and two meet each far side.
const std::string kCrowded = R"(
defaults: {pipe: {length: 500, diameter: 0.2, friction_factor: 1e-7, wave_speed: 1000}}
nodes: {low: {type: reservoir, head: 100}, in: {}, out: {}, gate: {}, past: {}, high: {type: reservoir, head: 120}}
links:
  s1: {from: low, to: in}
  s2: {from: low, to: in}
  pump: {type: pump, from: in, to: out, duty: {flow: 0.03, head: 30}}
  m1: {from: out, to: gate}
  m2: {from: out, to: gate}
  m3: {from: gate, to: out}
  valve: {type: valve, from: gate, to: past, initial_flow: 0.03}
  d1: {from: past, to: high}
  d2: {from: past, to: high}
events: [{at: 0, link: valve, opening: 0}]
analysis: {type: water_hammer, duration: 0.4}
)";

TEST(Layouts, SeveralPipesAtAValveShareItsWave) {
  const Simulation run(kCrowded);
  const double rise = 1000 * 0.03 / (kGravity * kArea);
  EXPECT_NEAR(run.last("head", "gate"), 130 + rise / 3, 1e-3);
  EXPECT_NEAR(run.last("head", "past"), 120 - rise / 2, 1e-3);
}

TEST(Layouts, AValveShutAgainstARunningPumpEndsAtItsShutOffHead) {
  const Simulation run(
      kCrowded, {"events.0.over=200", "analysis.duration=260", "links.pump.check_valve=false"});
  EXPECT_EQ(run.outcome.status, Status::complete);
  EXPECT_NEAR(run.last("pump_head", "pump"), 40, 0.1);
}

}  // namespace
}  // namespace pipewave::testing
