// The analyses agree with one another where they must, or say why not.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "io/case/registry.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

const char* const kLinks[] = {
    "length: 300, roughness: 0.2 mm, fittings: [elbow]",
    "length: 3, hazen_williams: 110",
    "type: valve, kv: 300, opening: 0.6",
    "type: valve, kv: [[30 deg, 40], [90 deg, 300]], opening: 40 deg, recovery_factor: 0.5",
    ("type: turbine, rated: {flow: 0.06, head: 35}, rated_speed: 600 rpm, efficiency: 0.9, "
     "inertia: "
     "9, runaway_speed: 1.7, runaway_flow: 0.7"),
    ("type: relief_valve, kv: 300, set_pressure: 5 m, full_open_pressure: 90 m, opening_time: 2, "
     "closing_time: 5"),
    "type: check_valve, diameter: 0.2, loss: 2, reverse_velocity: [[4, 0.5]]",
    "type: orifice, diameter: 0.11",
    "type: check_valve, diameter: 0.2, loss: 2, closing_time: 1",
    "type: relief_valve, diameter: 0.15, loss: 2, set_pressure: 5 m, full_open_pressure: 20 m",
    "type: pump, curve: [[0, 40], [0.1, 30], [0.2, 5]]",
    "type: pump, power: 20 kW",
    "type: displacement_pump, displacement: 3 L, rated_speed: 900 rpm, leakage: 1e-8",
    "type: siphon, length: 30, manning: 0.01, crest: {elevation: 3, distance: 9}",
    "type: pressure_reducing_valve, diameter: 0.2, setting: 35 m",
    "type: pressure_sustaining_valve, diameter: 0.2, loss: 3, setting: 55 m",
    "type: flow_control_valve, diameter: 0.2, loss: 3, setting: 0.04",
    "type: pressure_breaker_valve, diameter: 0.2, loss: 3, setting: 6 m",
    "type: throttle_control_valve, diameter: 0.2, setting: 40",
    "type: position_control_valve, diameter: 0.2, loss: 3, setting: 0.4",
    "type: general_purpose_valve, diameter: 0.2, curve: [[0, 0], [0.03, 8], [0.2, 20]]"};
const char* const kNodes[] = {"leak: 4 cm2",
                              "demand: 0.01, demand_law: fixed",
                              "emitter: {flow: 0.01, pressure: 30 m, exponent: 0.9}",
                              "leak_growth: 2e-5",
                              "type: tank, area: 0.02",
                              "type: air_vessel, gas_volume: 0.2",
                              "type: air_vessel, volume: 0.5, precharge: 5 m",
                              "type: air_valve, inflow_diameter: 0.05, outflow_diameter: 0.01"};
const char* const kEnds[] = {"type: reservoir, head: 15, elevation: 0",
                             "type: outlet, elevation: 8", "type: reservoir, head: 20"};

/// A main with one link and one node of the lists, each in turn.
std::string random_main(unsigned seed) {
  Dice dice(seed);
  const char* const frictions[] = {"roughness: 0.1 mm", "hazen_williams: 120", "manning: 0.011"};
  const auto pipe = [&] {
    const double length = dice.between(400, 1200);
    return fmt::format("length: {}, {}, profile: [[{}, {}]]", length, frictions[dice.below(3)],
                       length / 3, dice.between(-5, 12));
  };
  const std::string feed = pipe();
  const std::string middle = pipe();
  return fmt::format(R"(
defaults: {{pipe: {{diameter: 0.2, wave_speed: 1000}}, siphon: {{diameter: 0.2, wave_speed: 1000}}}}
nodes: {{top: {{type: reservoir, head: 80}}, a: {{}}, b: {{}}, side: {{{}}}, end: {{{}}}}}
links:
  feed: {{from: top, to: a, {}}}
  device: {{from: a, to: b, {}}}
  middle: {{from: b, to: side, {}}}
  tail: {{from: side, to: end, {}}}
)",
                     kNodes[seed % std::size(kNodes)], kEnds[seed % std::size(kEnds)], feed,
                     kLinks[seed % std::size(kLinks)], middle, pipe());
}

bool suits(const std::string& text, std::string_view analysis) {
  return analysis != "rigid_column" || text.find("air_valve") == std::string::npos;
}

TEST(Agreement, AfterASlowChangeATransientEndsOnTheNewSteadyStateOrWarns) {
  // A receiver holds a gas, which has no water hammer; a disk has no steady state once it has
  // burst.
  std::set<std::string_view> seen{"receiver", "rupture_disk"};
  unsigned runs = 0;
  unsigned excused = 0;
  for (unsigned seed = 0; seed < seeds(51); ++seed) {
    const std::string text = random_main(seed);
    const std::string change = fmt::format("node: top, head: {}", seed % 5 < 3 ? 65 : 110);
    const Model changed = model_of(text + "events: [{at: start, " + change + "}]");
    for (const Node& node : changed.nodes) seen.insert(node.type);
    for (const Link& link : changed.links) seen.insert(link.type);
    const Simulation steady(changed);
    for (const char* analysis : {"water_hammer", "rigid_column"}) {
      if (!suits(text, analysis)) continue;
      SCOPED_TRACE(text + analysis);
      const Simulation run(text +
                           fmt::format("events: [{{at: 1, over: 100, {}}}]\nanalysis: {{type: {}, "
                                       "duration: 700}}\noutput: {{interval: 700}}",
                                       change, analysis));
      ASSERT_EQ(run.outcome.status, Status::complete) << run.outcome.failure;
      ++runs;
      if (!run.warnings().empty()) {
        ++excused;
        continue;
      }
      // A regulator that is held may end up to 0.4 % off its setting without a word.
      const double slack =
          changed.links[1].device->can_doubt() && changed.links[1].device->posture() ? 15 : 1;
      for (const char* node : {"a", "b", "side"})
        EXPECT_NEAR(run.last("head", node), steady.first("head", node), 0.05 * slack) << node;
      EXPECT_NEAR(run.last("flow", "tail") / steady.first("flow", "tail"), 1, 2e-3 * slack);
    }
  }
  EXPECT_LT(excused, runs / 4);
  for (const auto* type : io::node_types())
    EXPECT_TRUE(seen.contains(type->keys.name)) << type->keys.name;
  for (const auto* type : io::link_types())
    EXPECT_TRUE(seen.contains(type->keys.name)) << type->keys.name;
}

TEST(Agreement, WithNoEventAllAnalysesGiveOneVerdictButForTheVelocityHead) {
  unsigned exceeded = 0;
  for (unsigned seed = 0; seed < seeds(51); ++seed) {
    const std::string text =
        random_main(seed) +
        "limits: {min_pressure: 2 bar, max_pressure: 8 bar, max_velocity: 2.3}\n";
    SCOPED_TRACE(text);
    const Simulation steady(text);
    const Verdict& expected = steady.result.verdict;
    exceeded += expected.violations.empty() ? 0 : 1;
    double velocity_head = 0;
    for (const PipeResult& pipe : steady.result.pipes)
      velocity_head = std::max(velocity_head, 500 * pipe.velocity * pipe.velocity);
    for (const std::string analysis : {"rigid_column", "water_hammer", "extended_period"}) {
      if (!suits(text, analysis)) continue;
      SCOPED_TRACE(analysis);
      const Verdict verdict =
          Simulation(text, {"analysis={duration: 5, type: " + analysis + "}"}).result.verdict;
      const double allowed = analysis == "rigid_column" ? 1 : 1 + velocity_head;
      const double above =
          verdict.lowest.overall().value().pressure - expected.lowest.overall().value().pressure;
      EXPECT_GT(above, -100);
      EXPECT_LT(above, allowed);
      ASSERT_EQ(verdict.margins.size(), expected.margins.size());
      for (std::size_t i = 0; i < verdict.margins.size(); ++i) {
        const Finding& margin = verdict.margins[i];
        const bool low = margin.limit == Finding::Limit::min_pressure;
        EXPECT_NEAR(margin.reached, expected.margins[i].reached,
                    low ? 100 + allowed : 2e-3 * margin.allowed)
            << margin.key();
        if (low) {
          EXPECT_NEAR(margin.reached, verdict.lowest.overall().value().pressure, 10);
        }
      }
    }
  }
  EXPECT_GT(exceeded, 5);
}

}  // namespace
}  // namespace pipewave::testing
