#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "solver/hammer/stepper.h"
#include "solver/period/period.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

struct Trace {
  std::vector<double> exact;     // heads, cavities, flows, probes and the nodes' extremes
  std::vector<double> envelope;  // which bundles of different lengths round differently
  std::vector<double> log_times;
  std::string warnings;
  std::size_t districts = 0;
  std::size_t borders = 0;
};

/// Looks at the whole network now and then, at steps that fall anywhere within a span.
Trace trace_of(const Model& model, const solver::DistrictOptions& options) {
  const Network network = lay_out(model);
  solver::Journal journal(network);
  solver::Plant plant(network);
  solver::Period(plant, journal, {}).start();
  plant.start(journal);
  const solver::Grid grid = solver::make_grid(plant, model.numerics);
  solver::Stepper stepper(plant, journal, grid, options);
  solver::Timeline timeline(plant, journal);
  Trace trace{.districts = stepper.districts().count,
              .borders = stepper.districts().parts - stepper.districts().count};
  for (std::size_t step = 1; step <= grid.steps; ++step) {
    const double time = static_cast<double>(step) * grid.step;
    timeline.step(time - 1e-6 * grid.step, time);
    stepper.step();
    for (const solver::ProbeValue& probe : plant.probes) trace.exact.push_back(probe.head);
    if (step % 37 != 0) continue;
    for (std::size_t link = 0; link < plant.links.size(); ++link) {
      stepper.show_link(link);
      trace.exact.insert(trace.exact.end(), {plant.links[link].point.flow, plant.flow_to[link]});
    }
    for (std::size_t node = 0; node < plant.sites.size(); ++node) {
      stepper.show_node(node);
      const solver::Site& site = plant.sites[node];
      trace.exact.insert(trace.exact.end(), {site.head, site.cavity_volume});
    }
  }
  stepper.finish();
  for (std::size_t node = 0; node < plant.sites.size(); ++node) {
    const Extreme extreme = stepper.extreme(node);
    trace.exact.insert(trace.exact.end(), {extreme.highest, extreme.time_of_lowest});
  }
  for (std::size_t line = 0; line < stepper.graph().lines.size(); ++line) {
    std::vector<double> highest(stepper.graph().lines[line].reaches + 1);
    std::vector<double> lowest = highest;
    stepper.packed().envelope(line, highest, lowest);
    trace.envelope.insert(trace.envelope.end(), highest.begin() + 1, highest.end() - 1);
    trace.envelope.insert(trace.envelope.end(), lowest.begin() + 1, lowest.end() - 1);
  }
  stepper.boiling().warn();
  RunResult outcome;
  journal.write(outcome);
  for (const LoggedEvent& event : outcome.events) trace.log_times.push_back(event.time);
  // Places that boil in the same step may be named in either order.
  for (const std::string& text : outcome.warnings) trace.warnings += text.substr(0, text.find(','));
  return trace;
}

Model stricken_network(unsigned seed) {
  const char* const cavitation[] = {"vapour", "vapour", "gas", "none", "vapour"};
  const char* const friction[] = {"steady", "steady", "quasi_steady"};
  return model_of(
      random_network(seed, {.junctions = 80, .check_valve_share = 0.1, .events = false}) +
          "events: [{at: 0, node: n0, head: 0, over: 0.1}, {at: 0.3, node: n1, head: 0}, "
          "{at: 2, node: n1, head: 150, over: 0.2}, {at: 0.1, node: n9, leak: 0.1}]\n"
          "output: {probes: {inside: {link: l1, distance: 0.2}}}\n"
          "analysis: {type: water_hammer, duration: 6.01, time_step: 10 ms}",
      {std::string("analysis.cavitation=") + cavitation[seed % 5],
       std::string("analysis.friction=") + friction[seed % 3],
       seed % 2 == 0 ? "analysis.wave_speed_tolerance=0" : "analysis.wave_speed_tolerance=0.1"});
}

TEST(Districts, ChangeNoResult) {
  int boiled = 0;
  for (unsigned seed = 0; seed < seeds(16); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = stricken_network(seed);
    const Trace whole = trace_of(model, {});
    const Trace split = trace_of(model, {.bytes = 2e4, .span = 4 << (seed / 2 % 4)});
    ASSERT_EQ(whole.districts, 1);
    ASSERT_GT(split.districts, 2);
    ASSERT_GT(split.borders, 1);
    EXPECT_EQ(largest_difference(split.exact, whole.exact), 0);
    EXPECT_LT(largest_difference(split.envelope, whole.envelope), 1e-11);
    EXPECT_EQ(split.log_times, whole.log_times);
    EXPECT_EQ(split.warnings, whole.warnings);
    boiled += whole.log_times.size() > 20 ? 1 : 0;
  }
  EXPECT_GT(boiled, 5);
}

TEST(Districts, KeepInStepWhileDrawsChangeEverywhere) {
  for (unsigned seed = 0; seed < seeds(6); ++seed) {
    SCOPED_TRACE(seed);
    std::string events = "events:\n";
    for (int node = 4; node < 80; ++node) {
      events += fmt::format("  - {{at: {}, node: n{}, {}: 0.001, over: {}}}\n", 0.013 * (node % 7),
                            node, node % 2 == 0 ? "demand" : "leak", 0.05 * (seed % 3));
    }
    const Model model =
        model_of(random_network(seed, {.junctions = 80, .events = false}) + events +
                 "analysis: {type: water_hammer, duration: 6.01, time_step: 10 ms}");
    const Trace split = trace_of(model, {.bytes = 2e4, .span = 8});
    ASSERT_GT(split.districts, 4);
    EXPECT_EQ(largest_difference(split.exact, trace_of(model, {}).exact), 0);
  }
}

// A main of 1500 pipes is large enough to be split unasked. Its nodes outside the leading
// district must see the wave at the time and height that theory gives.
TEST(Districts, CarryAWaveAlongALongChain) {
  constexpr int kPipes = 1500;
  std::string nodes = "nodes:\n  n0: {type: reservoir, head: 100}\n";
  std::string links = "links:\n";
  for (int i = 1; i <= kPipes; ++i) {
    const std::string name = "n" + std::to_string(i);
    nodes += "  " + name + ": {}\n";
    links += "  p" + name + ": {from: n" + std::to_string(i - 1) + ", to: " + name + "}\n";
  }
  const Model model = model_of(
      nodes + links +
      "defaults: {pipe: {length: 20, diameter: 0.3, friction_factor: 0, wave_speed: 1000}}\n"
      "events: [{at: 0, node: n0, head: 110}]\noutput: {interval: 1}\n"
      "analysis: {type: water_hammer, duration: 12.01, time_step: 1 ms}");
  const Network network = lay_out(model);
  solver::Journal journal(network);
  solver::Plant plant(network);
  solver::Period(plant, journal, {}).start();
  plant.start(journal);
  EXPECT_GT(
      solver::Stepper(plant, journal, solver::make_grid(plant, model.numerics)).districts().count,
      2);
  const Simulation run(model);
  EXPECT_NEAR(run.last("head", "n600"), 110, 1e-9);
  EXPECT_NEAR(run.last("head", "n601"), 100, 1e-9);
  EXPECT_NEAR(run.cell("extremes", "time_of_max", "n590"), 11.801, 1e-9);
}

}  // namespace
}  // namespace pipewave::testing
