// Each short cut of water hammer gives what the long way does.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "solver/hammer/kernel/kernels.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

Paths paths_of(const Simulation& run) { return run.result.grid.value().paths; }

Simulation the_long_way(Model model, bool Numerics::* short_cut) {
  model.numerics.*short_cut = false;
  return Simulation(model);
}

/// The largest difference of the two envelopes, as a share of the largest swing.
double difference_of_extremes(const Simulation& one, const Simulation& other) {
  const auto column = [](const Simulation& run, const char* name) {
    return run.outcome.table("envelope")->numbers(name);
  };
  const std::vector<double> highest = column(other, "head_max");
  const std::vector<double> lowest = column(other, "head_min");
  return std::max(largest_difference(column(one, "head_max"), highest),
                  largest_difference(column(one, "head_min"), lowest)) /
         largest_difference(highest, lowest);
}

/// A main of any size and friction law, whose flow is changed at once or slowly, a little or
/// wholly.
std::string random_main(unsigned seed, bool with_event = true) {
  Dice dice(seed);
  const char* const laws[] = {"roughness: 0.01 mm", "roughness: 1 mm, loss: 20",
                              "hazen_williams: 110"};
  const double diameter = dice.scale(0.08, 1);
  const double flow = seed % 5 == 0 ? 0 : dice.scale(0.05, 3) * diameter * diameter * 0.785;
  const double length = dice.scale(300, 6000);
  const double step = length / 1000 / dice.scale(40, 900);
  const double next =
      seed % 3 == 0 && flow > 0 ? 0.95 * flow : dice.between(0, 3) * diameter * diameter * 0.785;
  const double over = seed % 2 == 0 ? 0 : dice.scale(0.001, 0.02) * length;
  return fmt::format(
      R"(
fluid: {{density: 900, kinematic_viscosity: {}, vapour_pressure: 2 kPa}}
nodes: {{top: {{type: reservoir, head: 2000}}, end: {{demand: {}}}}}
links: {{main: {{from: top, to: end, length: {}, diameter: {}, wave_speed: 1000, {}}}}}
events: [{}]
analysis: {{type: water_hammer, duration: {}, time_step: {}, demands: fixed, friction: {}, wave_speed_tolerance: {}}}
)",
      seed % 7 == 0 ? 3e-5 : 1e-6, flow, length, diameter, laws[dice.below(3)],
      with_event ? fmt::format("{{at: 0.1, node: end, demand: {}, over: {}}}", next, over) : "",
      0.03 * length, step, seed % 4 == 1 ? "unsteady" : "quasi_steady", seed % 6 == 2 ? 0 : 0.1);
}

TEST(DeferredFriction, MovesTheExtremesByUnderAThousandthOfTheSwing) {
  unsigned deferred = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    const std::string text = random_main(seed);
    SCOPED_TRACE(text);
    const Simulation run(text);
    const Simulation exact = the_long_way(model_of(text), &Numerics::defers_friction);
    deferred += paths_of(run).corrected_bundles > 0 ? 1 : 0;
    EXPECT_EQ(paths_of(exact).corrected_bundles, 0);
    EXPECT_LT(difference_of_extremes(run, exact), 1e-3);
  }
  EXPECT_GT(deferred, 30);
}

TEST(DeferredFriction, DoesSoInNetworksOnEveryInstructionSet) {
  for (unsigned seed = 0; seed < seeds(8); ++seed) {
    SCOPED_TRACE(seed);
    const std::string text =
        random_network(seed) +
        "analysis: {type: water_hammer, duration: 3, time_step: 2 ms, cavitation: none}";
    const Simulation exact = the_long_way(model_of(text), &Numerics::defers_friction);
    std::optional<Simulation> plainest;
    for (int skip = static_cast<int>(solver::runnable_kernels().size()) - 1; skip >= 0; --skip) {
      solver::skip_best_kernels(skip);
      const Simulation run(text);
      if (!plainest) plainest.emplace(text);
      EXPECT_GT(paths_of(run).corrected_bundles, 0);
      EXPECT_LT(difference_of_extremes(run, exact), 1e-3);
      EXPECT_LT(difference_of_extremes(run, *plainest), 1e-8);
    }
  }
}

TEST(DeferredFriction, LeavesALineAtRestStill) {
  for (unsigned seed = 0; seed < seeds(30); ++seed)
    EXPECT_LT(Simulation(random_main(seed, false)).drift("head"), 1e-8) << seed;
}

TEST(DeferredFriction, EndsOnTheNewSteadyStateWithNoRipple) {
  const std::string line = R"(
nodes: {top: {type: reservoir, head: 100}, gate: {}, low: {type: reservoir, head: 0}}
links:
  main: {from: top, to: gate, length: 1002, diameter: 0.2, hazen_williams: 100, wave_speed: 1000}
  valve: {type: valve, from: gate, to: low, diameter: 0.2, loss: 200}
)";
  const Simulation steady(line, {"links.valve.opening=0.2"});
  const Simulation run(line +
                       "events: [{at: 0, link: valve, opening: 0.2}]\nanalysis: {type: "
                       "water_hammer, duration: 200, time_step: 2 ms}");
  ASSERT_GT(paths_of(run).corrected_bundles, 0);
  const std::vector<double> heads = run.series("head", "gate");
  const auto [low, high] = std::ranges::minmax(std::span(heads).last(2000));
  EXPECT_NEAR(high, steady.first("head", "gate"), 0.005);
  EXPECT_LT(high - low, 1e-4);
}

/// Pumps, a store and an air valve on a main with a hill and an offtake.
std::string random_station(unsigned seed) {
  const char* const stores[] = {
      "type: tank, area: 0.5", "type: tank, area: 0.1, max_level: 69, overflow: true",
      "type: air_vessel, gas_volume: 0.3, volume: 3, throttle: {diameter: 0.1, loss_in: 9}",
      "type: air_vessel, gas_volume: 1e-4, volume: 3",
      "emitter: {flow: 0.01, pressure: 30 m, exponent: 0.9}"};
  const char* const mishaps[] = {"action: trip", "speed: 0, over: 0.4", "status: closed"};
  Dice dice(seed);
  const auto length = [&] { return dice.scale(100, 900); };
  const std::array lengths{length(), length(), length()};
  return fmt::format(R"(
defaults:
  pipe: {{diameter: 0.35, friction_factor: 0.015, wave_speed: 1000}}
  pump: {{duty: {{flow: 0.06, head: 44}}, check_valve: {}}}
nodes:
  sump: {{type: reservoir, head: 20}}
  inlet: {{demand: 0.002}}
  flange: {{}}
  store: {{{}}}
  hill: {{elevation: 45, {}}}
  top: {{type: reservoir, head: 60}}
links:
  duty: {{type: pump, from: inlet, to: store}}
  assist: {{type: pump, from: inlet, to: flange}}
  gate: {{type: valve, from: flange, to: store, diameter: 0.2, loss: 2}}
  a: {{from: sump, to: inlet, length: {}}}
  b: {{from: store, to: hill, length: {}}}
  c: {{from: hill, to: top, length: {}}}
events: [{{at: 0.1, link: duty, {}}}, {{at: 0.3, link: assist, action: trip}}]
analysis: {{type: water_hammer, duration: 2, time_step: 10 ms, cavitation: {}, {}}}
)",
                     seed % 4 < 2, stores[seed % 5],
                     seed % 7 < 4 ? "type: air_valve, inflow_diameter: 0.05, outflow_diameter: 0.01"
                                  : "demand: 0.01",
                     lengths[0], lengths[1], lengths[2], mishaps[seed % 3],
                     seed % 2 == 0 ? "gas" : "vapour", seed % 4 == 0 ? "void_fraction: 1e-4" : "");
}

TEST(SmallSolvers, MatchTheGeneralOneAtStations) {
  std::size_t small = 0;
  std::size_t general = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    const std::string text = random_station(seed);
    SCOPED_TRACE(text);
    const Simulation quick(text);
    const Simulation slow = the_long_way(model_of(text), &Numerics::small_solvers);
    ASSERT_EQ(quick.outcome.status, Status::complete);
    EXPECT_EQ(paths_of(slow).device_solves + paths_of(slow).quick_solves, 0);
    small += paths_of(quick).device_solves;
    general += paths_of(quick).general_solves;
    EXPECT_GT(quick.drift("head"), 5);
    for (const char* node : {"inlet", "flange", "store", "hill"})
      EXPECT_LT(largest_difference(quick.series("head", node), slow.series("head", node)), 1e-4)
          << node;
    EXPECT_EQ(quick.outcome.table("events")->numbers("time"),
              slow.outcome.table("events")->numbers("time"));
  }
  EXPECT_GT(small, 3 * general);
}

TEST(SmallSolvers, MatchTheGeneralOneWithGasAtDemandsAndShortPipes) {
  for (unsigned seed = 0; seed < seeds(20); ++seed) {
    SCOPED_TRACE(seed);
    const std::string text = random_network(seed, {.junctions = 20, .short_share = 0.15}) +
                             "  - {at: 0.5, node: n1, head: -5}\n" +
                             fmt::format(
                                 "analysis: {{type: water_hammer, duration: 1.2, time_step: 20 ms, "
                                 "cavitation: gas, void_fraction: {}}}",
                                 seed % 2 == 0 ? 1e-7 : 1e-3);
    const Simulation quick(text);
    EXPECT_LT(3 * paths_of(quick).general_solves, paths_of(quick).device_solves);
    EXPECT_LT(difference_of_extremes(quick, the_long_way(model_of(text), &Numerics::small_solvers)),
              1e-6);
  }
}

}  // namespace
}  // namespace pipewave::testing
