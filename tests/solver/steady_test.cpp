#include <gmock/gmock.h>

#include <cmath>

#include "models/errors.h"
#include "models/fluid/hydraulics.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::string between_reservoirs(const std::string& link) {
  return "nodes: {a: {type: reservoir, head: 30}, b: {type: reservoir, head: 20}}\n"
         "links: {x: {from: a, to: b, " +
         link + "}}\n";
}

double flow_of(const std::string& link) {
  return Simulation(between_reservoirs(link)).first("flow", "x");
}

TEST(Steady, OnePipeObeysEachFrictionLaw) {
  const std::string pipe = "length: 500, diameter: 0.2, ";
  const double area = circle_area(0.2);
  EXPECT_NEAR(flow_of(pipe + "friction_factor: 0.02, loss: 3"),
              area * std::sqrt(2 * kGravity * 10 / 53), 1e-11);
  EXPECT_NEAR(flow_of(pipe + "hazen_williams: 120"),
              120 * std::pow(10 * std::pow(0.2, 4.871) / (10.6668 * 500), 1 / 1.852), 1e-11);
  EXPECT_NEAR(flow_of(pipe + "manning: 0.012"),
              area * std::pow(0.05, 2.0 / 3) * std::sqrt(0.02) / 0.012, 1e-11);
  EXPECT_NEAR(flow_of(pipe + "specific_resistance: 8"), std::sqrt(10.0 / (8 * 500)), 1e-11);
  // Colebrook's equation is explicit in the velocity when the gradient is known.
  const double root = std::sqrt(2 * kGravity * 0.2 * 0.02);
  EXPECT_NEAR(flow_of(pipe + "roughness: 0.1 mm"),
              -2 * area * root * std::log10(1e-4 / (3.7 * 0.2) + 2.51e-6 / (0.2 * root)), 1e-11);
}

TEST(Steady, LaminarPipeObeysPoiseuille) {
  EXPECT_NEAR(flow_of("length: 500, diameter: 2 mm, roughness: 0") /
                  (circle_area(0.002) * kGravity * 4e-6 * 0.02 / 32e-6),
              1, 1e-9);
}

TEST(Steady, ValvePassesItsRatedFlow) {
  const double bar = 10 * 1000 * kGravity / 1e5;
  EXPECT_NEAR(flow_of("type: valve, kv: 360"), 0.1 * std::sqrt(bar), 1e-10);
  EXPECT_NEAR(flow_of("type: valve, cv: 360") / flow_of("type: valve, kv: 360"), 0.865, 1e-3);
  EXPECT_NEAR(flow_of("type: valve, kv: 360, opening: 0.5, characteristic: equal_percentage"),
              0.1 * std::sqrt(bar / 50), 1e-10);
  EXPECT_EQ(flow_of("type: valve, kv: 360, opening: 0"), 0);
}

TEST(Steady, OutletTakesTheVelocityHeadAndGivesNothingBack) {
  const std::string text = R"(
nodes: {a: {type: reservoir, head: 5}, jet: {type: outlet}}
links: {x: {from: jet, to: a, length: 1, diameter: 0.1, friction_factor: 0}}
)";
  const Simulation run(text);
  EXPECT_NEAR(run.first("flow", "x"), -circle_area(0.1) * std::sqrt(2 * kGravity * 5), 1e-11);
  EXPECT_EQ(run.cell("pipes", "static_pressure_from", "x"), 0);
  EXPECT_EQ(Simulation(text, {"nodes.jet.elevation=8"}).first("flow", "x"), 0);
}

const std::string kDeadEnd = R"(
nodes: {a: {type: reservoir, head: 30}, b: {}, c: {elevation: 10}}
defaults: {pipe: {length: 100, diameter: 0.1, friction_factor: 0}}
links: {ab: {from: a, to: b}, bc: {from: b, to: c}}
)";

TEST(Steady, LeakFollowsPressureAndStopsWithoutIt) {
  EXPECT_NEAR(Simulation(kDeadEnd, {"nodes.c.leak=1 cm2"}).first("flow", "ab"),
              1e-4 * std::sqrt(2 * kGravity * 20), 1e-12);
  EXPECT_NEAR(
      Simulation(kDeadEnd, {"nodes.c.leak=1 cm2", "nodes.c.elevation=35"}).first("flow", "ab"), 0,
      1e-12);
}

TEST(Steady, CutOffNodesKeepTheHeadBeyondTheirShutLink) {
  EXPECT_NEAR(Simulation(kDeadEnd, {"links.ab.status=closed"}).first("head", "c"), 30, 1e-9);
}

TEST(Steady, CutOffDemandIsNamed) {
  EXPECT_THAT([] { Simulation(kDeadEnd, {"links.ab.status=closed", "nodes.c.demand=1 L/s"}); },
              ThrowsMessage<SolveError>(HasSubstr("\"c\"")));
}

TEST(Steady, LossFreePathBetweenUnequalHeadsIsNamed) {
  EXPECT_THAT([] { flow_of("length: 1, diameter: 0.1, friction_factor: 0"); },
              ThrowsMessage<SolveError>(HasSubstr("pipe \"x\"")));
}

TEST(Steady, ImpossibleInitialFlowIsRefused) {
  EXPECT_THAT([] { flow_of("type: valve, initial_flow: -0.1"); },
              ThrowsMessage<ModelError>(HasSubstr("initial_flow")));
}

TEST(Steady, StartBelowVapourPressureNamesTheNode) {
  EXPECT_THAT(Simulation(kDeadEnd, {"nodes.c.elevation=45"}).warnings(),
              ::testing::ContainsRegex("cavitation.*vapour.*\"c\""));
}

TEST(Steady, StillLoopCarriesNothing) {
  const Simulation run(kDeadEnd,
                       {"defaults.pipe.friction_factor=0.02", "links.ca={from: c, to: a}"});
  EXPECT_NEAR(run.first("flow", "bc"), 0, 1e-7);
}

TEST(Steady, RandomNetworksKeepMassAndEnergy) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    const Model model = model_of(random_network(seed, {.junctions = 30, .events = false}));
    const Simulation run(model);
    std::vector<double> inflow(model.nodes.size());
    for (const Link& link : model.links) {
      const double flow = run.first("flow", link.id);
      inflow[link.to] += flow;
      inflow[link.from] -= flow;
      if (link.closed || link.device->pipe() == nullptr) continue;
      const double drop =
          run.first("head", model.nodes[link.from].id) - run.first("head", model.nodes[link.to].id);
      ASSERT_NEAR(drop, std::copysign(run.cell("pipes", "head_loss", link.id), flow), 1e-8) << seed;
    }
    for (std::size_t i = 2; i < inflow.size(); ++i) {
      const Node& node = model.nodes[i];
      const double pressure = std::max(0.0, run.first("head", node.id) - node.elevation);
      ASSERT_NEAR(inflow[i], node.demand + node.leak * std::sqrt(2 * kGravity * pressure), 1e-11)
          << seed;
    }
  }
}

}  // namespace
}  // namespace pipewave::testing
