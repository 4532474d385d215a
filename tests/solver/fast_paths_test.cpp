#include <gmock/gmock.h>
#include <hwy/targets.h>

#include "solver/hammer/kernel/kernels.h"

#include "tests/support/random_network.h"
#include "tests/support/simulation.h"
#include "tests/support/textbook_solver.h"

namespace pipewave::testing {
namespace {

// Tolerances are in metres. Under steady friction they allow for rounding. Under the others they
// allow for the engine's fit of the friction law, and for its few terms of the unsteady weight.

using Path = std::function<std::size_t(const Paths&)>;

std::size_t plain_or_blocked(const Paths& paths) {
  return paths.plain_bundles + paths.blocked_bundles;
}

Paths paths_of(const Simulation& run) { return run.result.grid.value().paths; }

/// Checks a model against the textbook solver on every instruction set that this machine runs, and
/// that `path` is taken there. The sets are held to one another more tightly than a fit allows.
void expect_textbook_result(Model model, double tolerance, const Path& path) {
  // Deferred friction has tests of its own.
  model.numerics.defers_friction = false;
  const TextbookResult expected = solve_by_textbook(model);
  std::optional<double> on_plainest;
  for (int skip = static_cast<int>(solver::runnable_kernels().size()) - 1; skip >= 0; --skip) {
    solver::skip_best_kernels(skip);
    SCOPED_TRACE(solver::best_kernels().name);
    const Simulation run(model);
    const double distance = distance_from_textbook(model, run, expected);
    EXPECT_LT(distance, tolerance);
    if (!on_plainest) on_plainest = distance;
    // The terms of unsteady friction are floats.
    EXPECT_NEAR(distance, *on_plainest,
                model.analysis.friction == Analysis::Friction::unsteady ? 2e-5 : 2e-6);
    EXPECT_GT(path(paths_of(run)), 0);
  }
}

const std::string kLongLine = R"(
nodes: {upper: {type: reservoir, head: 200}, gate: {}, lower: {type: reservoir, head: 0}}
links:
  main: {from: upper, to: gate, length: 2713, diameter: 0.5, roughness: 0.1 mm, wave_speed: 1000}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.2}
events: [{at: 0, link: valve, opening: 0, over: 0.3}]
analysis: {type: water_hammer, duration: 3.503, time_step: 1 ms, friction: steady}
)";

TEST(FastPaths, EveryInstructionSetIsReallyUsed) {
  // Highway's own look at the processor is the reference.
  std::vector<std::string> expected;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if ((target & (HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_STATIC_TARGET)) != 0) {
      expected.emplace_back(hwy::TargetName(target));
    }
  }
  std::vector<std::string> used;
  for (int skip = static_cast<int>(solver::runnable_kernels().size()) - 1; skip >= 0; --skip) {
    solver::skip_best_kernels(skip);
    const Simulation run(kLongLine, {"analysis.duration=0.01"});
    used.insert(used.begin(), std::get<std::string>(run.outcome.attribute("simd")->value));
  }
  EXPECT_EQ(used, expected);
}

TEST(FastPaths, DampedLineThatSetsNoMoreRecordsMatchesTheTextbook) {
  expect_textbook_result(
      model_of(kLongLine, {"links.main.length=1231", "links.main.loss=200", "analysis.duration=15",
                           "events.1={at: 11, node: upper, head: 320, over: 0.01}"}),
      1e-8, &Paths::blocked_bundles);
}

TEST(FastPaths, LongLineMatchesTheTextbook) {
  expect_textbook_result(model_of(kLongLine), 1e-9, &Paths::blocked_bundles);
}

// Collapsing cavities magnify rounding error without bound, so the run ends after the first wave.
TEST(FastPaths, CavitatingLineMatchesTheTextbook) {
  Model model =
      model_of(kLongLine, {"nodes.upper.head=40", "links.main.length=703", "analysis.duration=2.45",
                           "links.main.profile=[[100, 25], [350, 5], [690, 20]]"});
  EXPECT_THAT(Simulation(model).warnings(), ::testing::HasSubstr("cavitation"));
  expect_textbook_result(std::move(model), 1e-6, &Paths::blocked_bundles);
}

TEST(FastPaths, RandomNetworksMatchTheTextbook) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const std::string friction = seed % 2 == 0 ? "steady" : "quasi_steady";
    // Square laws are rounded off below a micrometre, except in the closed forms. The cavities
    // of seed 18 magnify that.
    const double rounding = seed == 18 ? 1e-4 : 2e-6;
    expect_textbook_result(
        model_of(random_network(seed) +
                 "analysis: {type: water_hammer, duration: 2.5, time_step: 7 ms, "
                 "friction: " +
                 friction + "}"),
        friction == "steady" ? rounding : 2e-3,
        friction == "steady" ? Path(plain_or_blocked) : &Paths::general_bundles);
  }
}

// The burst draws nodes below zero pressure and to the boil. The run ends before collapsing
// cavities have magnified the rounding error.
TEST(FastPaths, ClustersOfShortPipesMatchTheTextbook) {
  int boiled = 0;
  for (unsigned seed = 0; seed < seeds(30); ++seed) {
    SCOPED_TRACE(seed);
    Model model = model_of(
        random_network(seed, {.junctions = 20, .short_share = 0.6, .check_valve_share = 0.4}) +
            "  - {at: 0.9, node: n3, demand: -0.2}\n  - {at: 1.1, node: n3, demand: 0}\n"
            "  - {at: 1, node: n1, head: -5}\n  - {at: 1, node: n4, leak: 0.3}\n"
            "analysis: {type: water_hammer, duration: 1.8, time_step: 20 ms}",
        {seed % 3 == 0 ? "analysis.friction=quasi_steady" : "analysis.friction=steady"});
    model.numerics.defers_friction = false;
    const Simulation run(model);
    EXPECT_GT(paths_of(run).quick_solves, paths_of(run).general_solves / 10);
    boiled += run.warnings().find("cavitation") != std::string::npos ? 1 : 0;
    EXPECT_LT(distance_from_textbook(model, run, solve_by_textbook(model)),
              seed % 3 == 0 ? 0.04 : 1e-5);
  }
  EXPECT_GT(boiled, 10);
}

const std::string kCreep = "{thickness: 30 mm, creep: [[1e-11, 0.02], [2e-11, 0.4], [3e-11, 3]]}";

TEST(FastPaths, DampedNetworksMatchTheTextbook) {
  const char* const frictions[] = {"steady", "quasi_steady", "unsteady", "brunone"};
  const double tolerances[] = {2e-6, 3e-4, 0.015, 2e-3};
  for (unsigned seed = 0; seed < 32; ++seed) {
    SCOPED_TRACE(seed);
    std::vector<std::string> changes{std::string("analysis.friction=") + frictions[seed % 4]};
    if ((seed & 4U) != 0) changes.push_back("defaults.pipe.wall=" + kCreep);
    if ((seed & 8U) != 0) {
      changes.insert(changes.end(), {"analysis.cavitation=gas", "analysis.void_fraction=1e-3"});
    }
    // Its collapsing cavities would magnify the misfit of the unsteady weight to a metre.
    if (seed == 18) changes.emplace_back("analysis.cavitation=none");
    const std::string analysis = "analysis: {type: water_hammer, duration: 2, time_step: 7 ms}";
    expect_textbook_result(model_of(random_network(seed) + analysis, changes), tolerances[seed % 4],
                           seed % 16 == 0 ? &Paths::plain_bundles : &Paths::general_bundles);
  }
}

// These too end before collapsing cavities have magnified the rounding error.
TEST(FastPaths, DampedCavitatingLinesMatchTheTextbook) {
  // A constant factor needs no fit, so Brunone's terms are also held to rounding.
  const std::string constant_factor =
      "links.main={from: upper, to: gate, diameter: 0.5, friction_factor: 0.016, wave_speed: 1000}";
  const std::pair<std::vector<std::string>, double> dampings[] = {
      {{"analysis.friction=quasi_steady"}, 3e-3},
      {{"analysis.friction=unsteady", "analysis.duration=1.8"}, 0.05},
      {{"analysis.friction=brunone"}, 0.01},
      {{"analysis.friction=brunone", constant_factor}, 1e-6},
      {{"links.main.wall=" + kCreep}, 1e-6}};
  for (const auto& [damping, tolerance] : dampings) {
    for (const std::string cavitation : {"vapour", "gas", "none"}) {
      SCOPED_TRACE(damping.back() + cavitation);
      std::vector<std::string> changes{"analysis.duration=2", "analysis.time_step=2 ms"};
      changes.insert(changes.end(), damping.begin(), damping.end());
      changes.insert(changes.end(), {"nodes.upper.head=40", "links.main.length=703",
                                     "links.main.profile=[[100, 25], [350, 5], [690, 20]]",
                                     "analysis.cavitation=" + cavitation});
      Model model = model_of(kLongLine, changes);
      EXPECT_THAT(Simulation(model).warnings(), ::testing::HasSubstr("cavitation"));
      expect_textbook_result(std::move(model), tolerance, &Paths::general_bundles);
    }
  }
}

TEST(FastPaths, UnsteadyLineThatFallsQuietAndIsStruckAgainMatchesTheTextbook) {
  for (const std::string head : {"320", "60"}) {
    expect_textbook_result(
        model_of(kLongLine,
                 {"links.main.length=1231", "links.main.loss=200", "analysis.duration=13",
                  "analysis.time_step=2 ms", "analysis.friction=unsteady",
                  "events.1={at: 11, node: upper, over: 0.01, head: " + head + "}"}),
        0.025, &Paths::general_bundles);
  }
}

TEST(FastPaths, ProbesChangeNothing) {
  const Simulation plain(kLongLine);
  const Simulation probed(kLongLine + "output: {probes: {a: {link: main, distance: 1000.4}}}");
  EXPECT_EQ(plain.series("head", "gate"), probed.series("head", "gate"));
}

}  // namespace
}  // namespace pipewave::testing
