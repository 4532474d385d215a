#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/errors.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr double kAtmosphere = 101325;
constexpr double kAirRT = 287.05 * 293.15;

double bore_area(double diameter) { return std::numbers::pi / 4 * diameter * diameter; }

/// Saint-Venant's mass flow of air at 20 °C through each m².
double air_flux(double upstream, double downstream) {
  const double ratio = std::max(downstream / upstream, 0.5282818);
  return upstream * std::sqrt(7 / kAirRT * (std::pow(ratio, 2 / 1.4) - std::pow(ratio, 2.4 / 1.4)));
}

const std::string kHill = R"(
fluid: {gas_constant: 500, heat_ratio: 1.3, temperature: 280 K, dynamic_viscosity: 1e-5}
nodes: {station: {type: reservoir, pressure: 8 bar}, town: {elevation: 600, demand: 1.5 kg/s}}
links: {main: {from: station, to: town, length: 9 km, diameter: 0.2, friction_factor: 0.015, profile: [[2 km, 900]]}}
)";

TEST(Gas, APipeOverAHillFollowsTheMomentumBalance) {
  constexpr double kRT = 500 * 280;
  constexpr int kSteps = 90000;
  const double friction = 0.015 / 0.2 * kRT * std::pow(1.5 / bore_area(0.2), 2) / 2;
  double pressure = 8e5 + kAtmosphere;
  for (int step = 0; step < kSteps; ++step) {
    const double climb = step < 20000 ? 900.0 / 2000 : -300.0 / 7000;
    pressure -= 0.1 * (friction / pressure + pressure * kGravity * climb / kRT);
  }
  const Simulation run(kHill);
  EXPECT_NEAR(run.first("pressure", "town"),
              pressure - kAtmosphere * std::exp(-kGravity * 600 / kAirRT), 3);
  EXPECT_NEAR(run.first("mass_flow", "main"), 1.5, 1e-12);
  EXPECT_NEAR(run.first("flow_to", "main"), 1.5 * kRT / pressure, 1e-5);
  EXPECT_EQ(run.warnings(), "");
}

TEST(Gas, ALightGasGainsPressureUpARiser) {
  const Simulation run(kHill, {"nodes.station.pressure=2 kPa", "nodes.town={elevation: 30}",
                               "links.main.profile=null"});
  const double lighter = kAtmosphere / kAirRT - (kAtmosphere + 2000) / (500 * 280);
  EXPECT_NEAR(run.first("pressure", "town") - 2000, lighter * kGravity * 30, 0.6);
}

TEST(Gas, TooMuchFlowIsAnErrorThatNamesThePipe) {
  const auto failure = [](const std::vector<std::string>& changes, const char* words) {
    EXPECT_THAT([&] { Simulation(kHill, changes); }, ThrowsMessage<SolveError>(HasSubstr(words)));
  };
  failure({"nodes.town.demand=9 kg/s"}, "pipe \"main\" cannot pass 9 kg/s");
  failure({"nodes.town={type: outlet}", "links.main.profile=null", "links.main.length=20"},
          "speed of sound");
  failure({"links.main={type: orifice, from: station, to: town, diameter: 2 cm}"},
          "orifice \"main\" chokes");
}

TEST(Gas, TheEdgesOfTheModelAreWarnedOf) {
  EXPECT_THAT(Simulation(kHill, {"fluid=methane", "nodes.station.pressure=60 bar"}).warnings(),
              HasSubstr("compressibility"));
  EXPECT_THAT(Simulation(kHill, {"nodes.town.demand=14 kg/s", "links.main.length=100",
                                 "links.main.profile=null", "nodes.town.elevation=0",
                                 "nodes.station.pressure=5 bar"})
                  .warnings(),
              HasSubstr("accelerates"));
}

TEST(Gas, WhatSuitsOnlyALiquidIsRefused) {
  for (const auto& [change, words] : std::vector<std::pair<std::string, std::string>>{
           {"nodes.town.demand=50 m3/h", "Nm3/h"},
           {"nodes.station.pressure=200 mm", "mmH2O"},
           {"nodes.station={type: reservoir, head: 5}", "use a pressure"},
           {"nodes.town.leak=1 cm2", "orifice"},
           {"nodes.town={type: tank, area: 1, level: 1}", "only for a liquid"},
           {"fluid.density=1", "on a gas"},
           {"analysis={type: rigid_column, duration: 1, inertia: true}", "must be false"},
           {"analysis={type: extended_period, duration: 1 h}", "assumes a liquid"}}) {
    EXPECT_THAT([&] { (void)model_of(kHill, {change}); },
                ThrowsMessage<InputError>(HasSubstr(words)))
        << change;
  }
}

TEST(Gas, AnOrificeFindsItsBackPressureUpToChoking) {
  const std::string yaml = R"(
fluid: air
nodes: {supply: {type: reservoir, pressure: 6 bar}, tool: {}}
links: {hole: {type: orifice, from: supply, to: tool, area: 1 cm2, discharge_coefficient: 0.8}})";
  for (const double ratio : {0.9999, 0.95, 0.7, 0.56, 0.535}) {
    const double upstream = 6e5 + kAtmosphere;
    const Simulation run(
        yaml, {fmt::format("nodes.tool.demand={}", 0.8e-4 * air_flux(upstream, ratio * upstream))});
    EXPECT_NEAR(run.first("pressure", "tool"), ratio * upstream - kAtmosphere, 1) << ratio;
  }
}

TEST(Gas, AdiabaticBlowdownFollowsItsClosedForm) {
  const Simulation run(R"(
fluid: air
nodes: {vessel: {type: receiver, volume: 2, pressure: 20 bar, exponent: 1.4}, yard: {type: outlet}}
links: {vent: {type: orifice, from: vessel, to: yard, area: 5 cm2, discharge_coefficient: 1}}
analysis: {type: rigid_column, duration: 100})",
                       {"output.interval=1"});
  const double first = 20e5 + kAtmosphere;
  const double tau = 2 * first / kAirRT / (5e-4 * air_flux(first, 0));
  for (const double time : {5.0, 15.0, 30.0}) {
    const double stretch = 1 + 0.2 * time / tau;
    EXPECT_NEAR((run.at("pressure", "vessel", time) + kAtmosphere) / first, std::pow(stretch, -7),
                1e-5);
    EXPECT_NEAR(run.at("receiver_temperature", "vessel", time), 293.15 / (stretch * stretch), 0.01);
  }
  EXPECT_NEAR(run.last("pressure", "vessel"), 0, 1);
}

TEST(Gas, AReceiverThatIsDrawnDownFailsAtOneTime) {
  const Simulation run(R"(
fluid: air
nodes: {vessel: {type: receiver, volume: 1, pressure: 3 bar}, shop: {demand: 0.05}}
links: {line: {from: vessel, to: shop, length: 20, diameter: 25 mm, material: steel}}
analysis: {type: rigid_column, duration: 200})");
  EXPECT_THAT(run.outcome.failure,
              HasSubstr(fmt::format("t = {:.6g} s, pipe \"line\"", run.result.end_time)));
  EXPECT_THAT(run.warnings(), HasSubstr("below zero under the demand at \"shop\""));
}

TEST(Gas, ReceiversShareTheirMass) {
  const Simulation run(R"(
fluid: nitrogen
nodes: {a: {type: receiver, volume: 1, pressure: 30 bar}, b: {type: receiver, volume: 3, pressure: 2 bar}, m: {}}
links:
  valve: {type: valve, from: m, to: a, kv: 2, opening: 0}
  hose: {from: m, to: b, length: 10, diameter: 25 mm, material: steel}
events: [{at: 1, link: valve, opening: 1}]
analysis: {type: rigid_column, duration: 900})");
  for (const char* vessel : {"a", "b"}) EXPECT_NEAR(run.last("pressure", vessel), 9e5, 5);
  EXPECT_EQ(run.events("valve", "unchoked").size(), 1U);
  // It starts at rest, and is fast only once the valve has opened.
  EXPECT_THAT(run.warnings(), HasSubstr("faster than 74 m/s in \"hose\""));
}

TEST(Gas, AFansCurveIsOnItsInletVolume) {
  const Simulation run(R"(
fluid: air
nodes: {box: {type: reservoir, pressure: 1 bar}, duct: {demand: 2.4 kg/s}}
links: {fan: {type: pump, from: box, to: duct, duty: {flow: 1, head: 900 Pa}, efficiency: 0.6}})");
  const double inlet = 2.4 * kAirRT / (1e5 + kAtmosphere);
  const double rise = 1200 - 300 * inlet * inlet;
  EXPECT_NEAR(run.first("flow", "fan"), inlet, 1e-9);
  EXPECT_NEAR(run.first("pressure", "duct") - 1e5, rise, 1e-4);
  EXPECT_NEAR(run.cell("pumps", "power", "fan"), inlet * rise / 0.6, 10);
}

struct GasLink {
  int from, to;
  double size;  // a pipe's length, or an orifice's area
  bool pipe;
};

TEST(Gas, RandomNetworksKeepMassAndObeyEachLaw) {
  constexpr int kNodes = 12;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const double supply = dice.scale(500, 5e6);
    std::string yaml = fmt::format(
        "fluid: air\nnodes:\n  0: {{type: reservoir, pressure: {}}}\n  1: {{type: outlet}}\n",
        supply);
    for (int node = 2; node < kNodes; ++node) yaml += fmt::format("  {}: {{}}\n", node);
    yaml += "links:\n";
    std::vector<GasLink> links;
    for (int i = 2; i < 2 * kNodes; ++i) {
      GasLink link{i < kNodes ? i : 2 + dice.below(kNodes - 2), 0, 0, dice.chance(0.6)};
      link.to = i == 2 ? 0 : i == kNodes ? 1 : dice.below(std::min(i, kNodes));
      if (link.to == link.from) continue;
      link.pipe = link.pipe && link.to != 1;
      link.size = link.pipe ? dice.scale(20, 3000) : dice.scale(1e-6, 2e-4);
      if (dice.chance(0.5)) std::swap(link.from, link.to);
      yaml += fmt::format("  {}: {{from: {}, to: {}, {}: {}}}\n", links.size(), link.from, link.to,
                          link.pipe ? "diameter: 0.1, friction_factor: 0.02, length"
                                    : "type: orifice, discharge_coefficient: 1, area",
                          link.size);
      links.push_back(link);
    }
    const Simulation run(yaml);
    std::vector<double> gain(kNodes);
    for (std::size_t i = 0; i < links.size(); ++i) {
      const GasLink& link = links[i];
      const double flow = run.first("mass_flow", std::to_string(i));
      double high = run.first("pressure", std::to_string(link.from)) + kAtmosphere;
      double low = run.first("pressure", std::to_string(link.to)) + kAtmosphere;
      gain[link.from] -= flow;
      gain[link.to] += flow;
      if (flow < 0) std::swap(high, low);
      if (link.pipe) {
        EXPECT_NEAR(high - low,
                    0.2 * link.size * kAirRT * std::pow(flow / bore_area(0.1), 2) / (high + low),
                    1e-3);
      } else if (high - low > 0.01) {
        EXPECT_NEAR(std::abs(flow) / (link.size * air_flux(high, low)), 1, 1e-4);
      }
    }
    for (int node = 2; node < kNodes; ++node) EXPECT_NEAR(gain[node], 0, 1e-9);
  }
}

}  // namespace
}  // namespace pipewave::testing
