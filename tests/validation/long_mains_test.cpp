// Pipes that are drawn whole: nodes along them, a valve at their end, and the forces on their legs.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "models/errors.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

constexpr double kArea = std::numbers::pi / 4 * 0.09;
constexpr const char* kDefaults =
    "defaults: {pipe: {diameter: 0.3, roughness: 0.1 mm, wave_speed: 1000}}\n";

/// The same main twice: whole with a node along it, and cut there by hand.
struct Twins {
  explicit Twins(unsigned seed) {
    Dice dice(seed);
    const double cut = 100 * (2 + dice.below(7));
    const double level = dice.between(0, 30);
    const std::array kinds{"demand: 0.01", "type: air_vessel, gas_volume: 0.3", "leak: 2 cm2",
                           "type: tank, area: 1"};
    const std::string ends = fmt::format(
        "{}events: [{{at: 0.5, node: town, demand: 0, over: {}}}]\n"
        "analysis: {{type: {}, duration: 8{}}}\n"
        "nodes: {{lake: {{type: reservoir, head: 150}}, town: {{demand: 0.05}}, spur: {{demand: "
        "0.004}}, tap: {{{}, ",
        kDefaults, dice.between(0.5, 3), seed % 2 == 0 ? "water_hammer" : "rigid_column",
        seed % 2 == 0 ? ", time_step: 0.01" : "", kinds.at(seed / 2 % kinds.size()));
    const char* spur = "branch: {from: tap, to: spur, length: 200}";
    whole = fmt::format(
        "{}along: main, distance: {}}}}}\nlinks: {{main: {{from: lake, to: town, length: 1000, "
        "loss: 10, profile: [[{}, {}]]}}, {}}}\n"
        "output: {{probes: {{late: {{link: main, distance: 950}}}}}}",
        ends, cut, cut, level, spur);
    parted = fmt::format(
        "{}elevation: {}}}}}\nlinks: {{main: {{from: lake, to: tap, length: {}, loss: {}, profile: "
        "[[0, 0]]}}, rest: {{from: tap, to: town, length: {}, loss: {}}}, {}}}\n"
        "output: {{probes: {{late: {{link: rest, distance: {}}}}}}}",
        ends, level, cut, cut / 100, 1000 - cut, 10 - cut / 100, spur, 950 - cut);
  }

  std::string whole, parted;
};

TEST(Along, ANodeOnAPipeIsANodeBetweenTwo) {
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    const Twins twins(seed);
    SCOPED_TRACE(twins.whole);
    const Simulation whole(twins.whole);
    const Simulation parted(twins.parted);
    for (const char* node : {"tap", "town", "spur"})
      EXPECT_LT(largest_difference(whole.series("pressure", node), parted.series("pressure", node)),
                20);
    EXPECT_LT(
        largest_difference(whole.series("probe_head", "late"), parted.series("probe_head", "late")),
        2e-3);
    EXPECT_NEAR(whole.first("flow_to", "main"), 0.05, 1e-9);
    EXPECT_NEAR(whole.cell("pipes", "head_loss", "main"), 150 - whole.first("head", "town"), 1e-6);
    EXPECT_EQ(whole.outcome.table("pipes")->texts("id").size(), 2);
    EXPECT_EQ(std::ranges::max(whole.outcome.table("envelope")->numbers("distance")), 1000);
    EXPECT_NEAR(whole.result.verdict.lowest.overall().value().pressure,
                parted.result.verdict.lowest.overall().value().pressure, 20);
  }
}

const std::string kLine = R"(
nodes: {lake: {type: reservoir, head: 200, elevation: 0}, town: {demand: 0.05}}
links: {main: {from: lake, to: town, length: 1000, diameter: 0.3, friction_factor: 0.02, wave_speed: 1000}}
analysis: {type: water_hammer, duration: 6, time_step: 0.01}
)";

TEST(Along, AnIdleNodeChangesNothingWhenThePipeIsClosedOrOpened) {
  const std::string between = "nodes.town={type: reservoir, head: 198, elevation: 0}";
  for (const char* status : {"open", "closed"}) {
    const std::string text =
        kLine +
        "events: [{at: 0.5, link: main, status: closed}, {at: 2.2, link: main, status: open}]\n"
        "output: {probes: {mid: {link: main, distance: 300}}}";
    const std::vector<std::string> changes{between, fmt::format("links.main.status={}", status)};
    std::vector<std::string> with_node = changes;
    with_node.emplace_back("nodes.spot={along: main, distance: 300}");
    const Simulation divided(text, with_node);
    // Shut in, the pipe stands at the head of one end or the other.
    EXPECT_LT(largest_difference(divided.series("head", "spot"),
                                 Simulation(text, changes).series("probe_head", "mid")),
              status[0] == 'o' ? 1e-6 : 4.01);
    EXPECT_EQ(divided.events("main", "status").size(), 2);
  }
}

TEST(Along, AWarningGivesTheDistanceOnTheWholePipe) {
  const Simulation run(kLine + "events: [{at: 0, node: lake, head: 140}]",
                       {"nodes.spot={along: main, distance: 300}",
                        "links.main.profile=[[790, 0], [800, 180], [810, 0]]"});
  EXPECT_THAT(run.warnings(), HasSubstr("800 m along pipe \"main\""));
}

TEST(Along, WhatCannotBePlacedIsRefused) {
  for (const auto& [change, words] :
       {std::pair("nodes.spot={along: main, distance: 1000}", "must lie inside"),
        {"nodes.spot={along: mian, distance: 10}", "main"},
        {"nodes.spot={along: main}", "distance"},
        {"nodes.spot={distance: 3}", "distance"},
        {"nodes.spot={along: main, distance: 3, elevation: 2}", "elevation"},
        {"nodes.town={along: main, distance: 3}", "between other nodes"}}) {
    const std::vector<std::string> changes{change};
    EXPECT_THAT([&] { std::ignore = model_of(kLine, changes); },
                ::testing::ThrowsMessage<InputError>(HasSubstr(words)));
  }
}

TEST(PipeOpening, LosesBordasVelocityHeadsBesideAJetsOwn) {
  for (const char* end : {"nodes.town={type: reservoir, head: 0}", "nodes.town={type: outlet}"}) {
    const double own = 0.02 * 1000 / 0.3 + (std::string(end).ends_with("outlet}") ? 1 : 0);
    const auto flow = [&](double loss) {
      return kArea * std::sqrt(2 * kGravity * 200 / (own + loss));
    };
    for (const char* analysis : {"analysis={type: water_hammer, duration: 200}",
                                 "analysis={type: rigid_column, duration: 200}"}) {
      const Simulation run(kLine + "events: [{at: 1, link: main, opening: 0.1, over: 50}]",
                           {end, analysis});
      EXPECT_NEAR(run.first("flow", "main") / flow(0), 1, 1e-6);
      EXPECT_NEAR(run.last("flow", "main") / flow(81), 1, 1e-6);
      EXPECT_EQ(run.last("valve_opening", "main"), 0.1);
      EXPECT_EQ(run.outcome.table("extremes")->texts("id").size(), 2);
    }
    const Simulation opened(kLine + "events: [{at: 1, link: main, opening: 1, over: 5}]",
                            {end, "links.main.status=closed", "analysis.duration=100"});
    EXPECT_NEAR(opened.first("flow", "main"), 0, 1e-12);
    EXPECT_NEAR(opened.last("flow", "main") / flow(0), 1, 1e-6);
  }
}

// The impulse on a leg is the momentum that its water loses, whatever friction does meanwhile.
TEST(Forces, TheirImpulseIsTheMomentumThatTheLegLoses) {
  const std::string text =
      kLine +
      "events: [{at: 0.5, node: town, demand: 0.02, over: 4}]\n"
      "output: {forces: {on: {link: main, from: 215, to: 333}, back: {link: main, from: 333, to: "
      "215}}, probes: {mid: {link: main, distance: 274}}}";
  for (const char* change :
       {"analysis.friction=steady", "analysis.friction=quasi_steady",
        "analysis={type: rigid_column, duration: 6}", "nodes.spot={along: main, distance: 300}"}) {
    const Simulation run(text,
                         {change, "links.main.friction_factor=null", "links.main.roughness=1 mm"});
    EXPECT_NEAR(run.first("force", "on"), 0, 1e-6);
    EXPECT_NEAR(run.integral("force", "on") / (1000 * 118 * (0.05 - run.last("probe_flow", "mid"))),
                1, 0.01)
        << change;
    EXPECT_NEAR(run.cell("forces", "force_max", "on"), -run.cell("forces", "force_min", "back"),
                1e-6);
  }
}

TEST(Forces, AShortLegGetsAStepThatResolvesItOrAWarning) {
  const std::string text = kLine +
                           "events: [{at: 0.5, node: town, demand: 0}]\noutput: {forces: {leg: "
                           "{link: main, from: 502, to: 506}}}";
  const std::vector<std::string> quick{"links.main.friction_factor=0", "analysis.duration=1.4"};
  EXPECT_THAT(Simulation(text, quick).warnings(), HasSubstr("may be too low"));
  const Simulation chosen(text, {quick[0], quick[1], "analysis.time_step=null"});
  EXPECT_NEAR(chosen.cell("forces", "force_max", "leg"), 1000 * 1000 * 0.05, 1);
}

TEST(Limits, EachHoldsWhereItIsSelectedAndTheStrictestWins) {
  const Simulation run(kLine + R"(
events: [{at: 0, nodes: {type: junction}, demand: 0}]
limits:
  - {max_pressure: 400 m}
  - {max_pressure: 250 m, nodes: [town]}
  - {max_pressure: 260 m, nodes: [town]}
  - {max_pressure_range: 100 m, links: {diameter_above: 0.2}}
)",
                       {"links.main.friction_factor=0"});
  const double rise = 1000 * 1000 * 0.05 / kArea;
  const std::vector<Finding>& past = run.result.verdict.violations;
  ASSERT_EQ(past.size(), 2);
  EXPECT_EQ(past[0].place, (Element{Element::Kind::node, 1}));
  EXPECT_NEAR(past[0].allowed, 250 * 1000 * kGravity, 1e-6);
  EXPECT_EQ(past[1].key(), "max_pressure_range");
  EXPECT_NEAR(past[1].reached, 2 * rise, 1);
}

}  // namespace
}  // namespace pipewave::testing
