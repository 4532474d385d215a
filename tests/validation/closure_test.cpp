#include <numbers>

#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

TEST(Closure, InstantClosureRaisesHeadByJoukowsky) {
  const Simulation run(R"(
nodes: {upper: {type: reservoir, head: 200}, gate: {}, lower: {type: reservoir, head: 0}}
links:
  main: {from: upper, to: gate, length: 900, diameter: 0.4, friction_factor: 0, wave_speed: 1200}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.15}
events: [{at: 0, link: valve, opening: 0}]
analysis: {type: water_hammer, duration: 6}
)");
  const double rise = 1200 * 0.15 / (std::numbers::pi * 0.04) / kGravity;
  expect_error("relative rise", (run.max("head", "gate") - 200) / rise - 1, 1e-12);
}

}  // namespace
}  // namespace pipewave::testing
