// What could be a plausible wrong number is right, or comes with a word.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

const std::string kMain = R"(
defaults: {pipe: {diameter: 0.3, roughness: 0.1 mm, wave_speed: 1000}}
nodes: {lake: {type: reservoir, head: 80}, gate: {}, pond: {type: reservoir, head: 10}}
links:
  main: {from: lake, to: gate, length: 2000}
  valve: {type: valve, from: gate, to: pond, diameter: 0.3, loss: 4}
analysis: {type: water_hammer, duration: 200}
)";

TEST(Doubts, EachIsNamedWithItsRemedyAndOnlyWhereItApplies) {
  struct Row {
    std::vector<std::string> sound;
    std::string spoiler;
    std::string words;
  };
  const std::string pump =
      "links.valve={type: pump, from: gate, to: pond, curve: [[0.05, 60], [0.1, 50], [0.15, 30], "
      "[0.17, 20]], npsh_required: 6}";
  const Row rows[] = {
      {{"controls=[{when: {node: gate, head_above: 70}, link: main, status: closed}]",
        "events=[{at: 1, link: valve, opening: 0.9, over: 50}]"},
       "events.0.opening=0",
       "a control would act on \"main\""},
      {{"links.valve.opening=0", "events=[{at: 1, link: valve, opening: 1, over: 100}]"},
       "analysis.friction=unsteady",
       "laminar weight"},
      {{"links.valve.opening=0.002", "events=[{at: 1, link: valve, opening: 1, over: 100}]"},
       "analysis.friction=steady",
       "use quasi_steady"},
      {{"events=[{at: 1, link: valve, opening: 0.9, over: 50}]"},
       "events.0.opening=1",
       "valve \"valve\" changes nothing"},
      {{"links.valve.opening=0", "nodes.gate.demand_law=fixed",
        "events=[{at: 1, node: gate, demand: 0.15, over: 60}]"},
       "nodes.gate.demand_law=orifice",
       "demand_law"},
      {{pump, "nodes.pond.head=115"},
       "events=[{at: 1, node: pond, head: 50, over: 100}]",
       "outside its curve"},
      {{pump, "nodes.pond.head=115", "nodes.gate.elevation=65"},
       "events=[{at: 1, node: lake, head: 62, over: 100}]",
       "NPSH"},
      {{"links.valve={type: pressure_reducing_valve, from: gate, to: low, diameter: 0.3, setting: "
        "30 m, stroke_time: 20}",
        "nodes.low={leak: 5 cm2}", "links.tail={from: low, to: pond, length: 3000, diameter: 0.1}",
        "events=[{at: 1, node: lake, head: 130, over: 30}]"},
       "links.valve.stroke_time=null",
       "stroke_time"},
      {{"links.main.friction_law=nikuradse", "links.main.roughness=0.5 mm",
        "links.valve.opening=0.3", "links.main.diameter=0.25"},
       "links.main.roughness=0.01 mm",
       "nikuradse"},
      {{"links.main.rating=20 bar", "links.valve.rating=20 bar", "nodes.spur={}",
        "links.tap={type: valve, from: gate, to: spur, kv: 1, rating: 20 bar}"},
       "links.tap.rating=null",
       "no rating covers \"spur\""},
      {{"events=[{at: 1, link: valve, opening: 0.5, over: 120}]",
        "analysis={type: extended_period, duration: 600}"},
       "events.0.over=5",
       "use water_hammer"}};
  for (auto [changes, spoiler, words] : rows) {
    EXPECT_EQ(Simulation(kMain, changes).warnings(), "") << spoiler;
    changes.push_back(spoiler);
    EXPECT_THAT(Simulation(kMain, changes).warnings(), HasSubstr(words));
  }
}

TEST(Stubs, SeeJoukowskysRiseHoweverShortOrSayThatTheyDoNot) {
  const auto shut = [](const std::string& length, const std::string& step) {
    return Simulation(
        kMain, {"links.valve.opening=0", "nodes.lake.head=300", "nodes.tap={demand: 0.002}",
                "links.stub={from: gate, to: tap, diameter: 0.05, friction_factor: 0, length: " +
                    length + "}",
                "events=[{at: 0.1, node: tap, demand: 0}]",
                "analysis={type: water_hammer, duration: 1" + step + "}"});
  };
  const double joukowsky = 1000 * 0.002 / (kGravity * std::numbers::pi * 0.025 * 0.025);
  for (const std::string length : {"2", "3.3", "7", "19", "41"}) {
    const Simulation run = shut(length, "");
    EXPECT_NEAR((run.max("head", "tap") - run.first("head", "tap")) / joukowsky, 1, 0.03) << length;
  }
  EXPECT_THAT(shut("0.3", ", accuracy: none").warnings(),
              HasSubstr("quicker than a wave in \"stub\""));
  for (const std::string length : {"0.03", "0.3"}) {
    const Simulation run = shut(length, "");
    EXPECT_GT(run.max("head", "tap") + run.cell("extremes", "head_max_error", "tap"),
              run.first("head", "tap") + 0.99 * joukowsky);
  }
  EXPECT_THAT(shut("7", ", time_step: 0.05").warnings(), HasSubstr("time_step of 0.007 s"));
}

TEST(Events, OpenAClosedValveFromNothingAndDoNotRestartThemselves) {
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    const Simulation run(kMain, {"analysis.type=" + type, "links.valve.status=closed",
                                 "events=[{at: 10, link: valve, opening: 1, over: 100}]"});
    EXPECT_NEAR(run.at("valve_opening", "valve", 35), 0.25, 1e-6);
    EXPECT_GT(run.last("flow", "valve"), 0.1);
  }
  std::vector<std::string> ringing{"links.valve.opening=0", "nodes.gate.demand=0.02",
                                   "analysis.duration=60",
                                   "events=[{at: 0, node: gate, demand: 0}, {when: {node: gate, "
                                   "head_above: 90}, node: pond, head: [[0, 10], [20, 30]]}]"};
  const Simulation repeated(kMain, ringing);
  EXPECT_NEAR(repeated.at("head", "pond", 15), 25, 0.1);
  EXPECT_EQ(repeated.events("pond", "head").size(), 3);
  ringing.emplace_back("events.1.once=true");
  EXPECT_EQ(Simulation(kMain, ringing).events("pond", "head").size(), 1);
}

TEST(SlowCheckValve, SlamsOnceAndThenShutsAtOnce) {
  const Simulation run(kMain, {"links.valve={type: check_valve, from: pond, to: gate, diameter: "
                               "0.3, loss: 2, closing_time: 6}",
                               "nodes.pond.head=82", "nodes.gate.elevation=-900",
                               "events=[{at: 1, node: pond, head: 70}]"});
  const double seated = run.events("valve", "check_valve_closed").at(0);
  EXPECT_LT(run.min("flow", "valve"), -1e-3);
  for (std::size_t row = 0; row < run.time.size(); ++row) {
    if (run.time[row] <= seated) continue;
    ASSERT_GT(run.series("flow", "valve")[row], -1e-9) << run.time[row];
  }
}

TEST(Ratings, OfADeviceHoldAtBothItsNodes) {
  const Simulation run(
      kMain, {"analysis={type: steady}", "links.valve.opening=0", "links.valve.rating=5 bar"});
  EXPECT_NEAR(run.cell("violations", "reached", "gate"), 80 * 1000 * kGravity, 1e-3);
}

TEST(TanksInAnExtendedPeriod, SettleAtOneLevelOrSayThatEpanetsStepsDoNot) {
  const std::string twins = R"(
nodes: {a: {type: tank, area: 50, level: 5, max_level: 40}, b: {type: tank, area: 150, level: 1, max_level: 40}}
links: {tie: {from: a, to: b, length: 80, diameter: 0.2, hazen_williams: 120}}
analysis: {type: extended_period, duration: 12 h})";
  const Simulation run(twins);
  EXPECT_NEAR(run.last("tank_level", "a"), 2, 0.01);
  EXPECT_GT(run.min("tank_level", "a"), 1.98);
  EXPECT_THAT(Simulation(twins, {"conventions=epanet"}).warnings(), HasSubstr("volume"));
}

}  // namespace
}  // namespace pipewave::testing
