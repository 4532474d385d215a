// Draw-off, ducts, materials, named laws, nozzles and displacement pumps.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

const std::string kStreet = R"(
nodes: {a: {type: reservoir, head: 30}, b: {type: reservoir, head: 30}}
links: {street: {from: a, to: b, length: 600, diameter: 0.1, specific_resistance: 200, draw_off: 0.02}}
)";

TEST(DrawOff, FedFromBothEndsIsTwoOfDupuitsPipes) {
  const Simulation run(kStreet, {"output.probes.middle={link: street, distance: 300}"});
  EXPECT_NEAR(run.first("flow", "street"), 0.01, 1e-10);
  EXPECT_NEAR(run.first("flow_to", "street"), -0.01, 1e-10);
  EXPECT_NEAR(run.first("probe_head", "middle"), 30 - 200 * 300 * 1e-4 / 3, 1e-7);
  EXPECT_NEAR(run.first("probe_flow", "middle"), 0, 1e-10);
}

TEST(DrawOff, EqualsManySmallDemandsUnderAnyLawEitherWay) {
  constexpr int kParts = 300;
  std::string nodes = "nodes:\n  0: {type: reservoir, head: 30}\n";
  std::string links = "links:\n";
  for (int part = 1; part <= kParts; ++part) {
    nodes += fmt::format("  {}: {{demand: {}}}\n", part, 0.02 / kParts);
    links +=
        fmt::format("  {0}: {{from: {1}, to: {0}, length: {2}, diameter: 0.1, roughness: 1e-4}}\n",
                    part, part - 1, part == 1 ? 1 : 2);
  }
  const double expected = Simulation(nodes + links).first("head", std::to_string(kParts));
  for (const char* ends : {"from: a, to: b", "from: b, to: a"}) {
    const Simulation run(
        kStreet,
        {"nodes.b={demand: 0}",
         fmt::format(
             "links.street={{{}, length: 600, diameter: 0.1, roughness: 1e-4, draw_off: 0.02}}",
             ends)});
    EXPECT_NEAR(run.first("head", "b"), expected, 1e-3) << ends;
  }
}

TEST(DrawOff, DrainsATankAtItsOwnRate) {
  const Simulation run(
      kStreet, {"nodes.a={type: tank, elevation: 30, area: 4, level: 3}", "nodes.b={demand: 0}",
                "analysis={type: rigid_column, duration: 200}"});
  EXPECT_NEAR(run.last("tank_level", "a"), 2, 1e-6);
}

const std::string kSupply = R"(
nodes: {a: {type: reservoir, head: 50}, b: {demand: 0.02}}
links: {line: {from: a, to: b, length: 100, diameter: 0.1, material: cast_iron}}
)";

TEST(Pipes, AMaterialGivesRoughnessAndWallButYieldsToThePipesOwn) {
  const auto loss = [](const std::vector<std::string>& changes) {
    return Simulation(kSupply, changes).cell("pipes", "head_loss", "line");
  };
  EXPECT_EQ(loss({}), loss({"links.line.material=null", "links.line.roughness=0.25 mm"}));
  EXPECT_EQ(loss({}), loss({"defaults.pipe.roughness=3 mm"}));
  EXPECT_LT(loss({"links.line.material=null", "defaults.pipe.material=old_steel",
                  "links.line.roughness=0"}),
            loss({}));
  const Simulation run(
      kSupply, {"links.line.wall.thickness=5 mm", "analysis={type: water_hammer, duration: 0.1}"});
  EXPECT_NEAR(run.cell("pipes", "wave_speed", "line"), std::sqrt(2.2e6 / (1 + 2.2 * 20 / 100)),
              1e-6);
}

TEST(Pipes, ADuctHasItsTrueAreaInWaterHammerToo) {
  const Simulation run(kSupply, {"links.line={from: a, to: b, length: 100, width: 0.4, height: "
                                 "0.1, friction_factor: 0, wave_speed: 1000}",
                                 "events=[{at: 0, node: b, demand: 0}]",
                                 "analysis={type: water_hammer, duration: 0.1}"});
  EXPECT_NEAR(run.last("head", "b"), 50 + 1000 * 0.5 / kGravity, 1e-6);
}

TEST(Pipes, EveryLawHoldsStillInWaterHammer) {
  for (const char* friction :
       {"roughness: 1e-4, friction_law: zones", "friction_law: shevelev",
        "roughness: 2e-3, friction_law: nikuradse", "manning: 0.012, friction_law: pavlovsky",
        "specific_resistance: 173, low_velocity_correction: true"}) {
    const Simulation run(
        kSupply,
        {fmt::format(
             "links.line={{from: a, to: b, length: 300, diameter: 0.17, wave_speed: 1000, {}}}",
             friction),
         "analysis={type: water_hammer, duration: 2, friction: quasi_steady}"});
    EXPECT_LT(run.drift("head"), 1e-8) << friction;
  }
}

TEST(Pipes, ALawOrAFittingOutOfItsRangeIsWarnedOf) {
  EXPECT_THAT(Simulation(kSupply, {"links.line.friction_law=blasius"}).warnings(),
              HasSubstr("smooth pipes"));
  EXPECT_EQ(Simulation(kSupply, {"links.line.friction_law=shifrinson"}).warnings(), "");
  EXPECT_THAT(
      Simulation(kSupply, {"links.line.fittings=[elbow]", "nodes.b.demand=1e-5"}).warnings(),
      HasSubstr("laminar"));
}

TEST(Nozzle, WarnsWhenItsVacuumWouldBreak) {
  const auto warnings = [](double head) {
    return Simulation(
               fmt::format("nodes: {{a: {{type: reservoir, head: {}}}, b: {{type: outlet}}}}\n"
                           "links: {{n: {{type: orifice, from: a, to: b, diameter: 0.02, kind: "
                           "external_nozzle}}}}",
                           head))
        .warnings();
  };
  EXPECT_EQ(warnings(13), "");
  EXPECT_THAT(warnings(14), HasSubstr("vacuum"));
}

const std::string kPack = R"(
nodes: {tank: {type: reservoir, head: 0}, line: {}}
links:
  pump: {type: displacement_pump, from: tank, to: line, displacement: 0.1 L, rated_speed: 600 rpm, efficiency: 0.8}
  relief: {type: relief_valve, from: line, to: tank, diameter: 0.02, loss: 1, set_pressure: 50 bar, full_open_pressure: 55 bar}
)";

TEST(DisplacementPump, WithoutLeakageSendsAllItSweepsThroughTheReliefValve) {
  const Simulation run(kPack);
  const double pressure = run.first("pressure", "line");
  EXPECT_NEAR(run.first("flow", "relief"), 1e-3, 1e-12);
  EXPECT_NEAR((pressure - 50e5) / 5e5 * 3.14159265e-4 * std::sqrt(pressure / 500), 1e-3, 1e-9);
  EXPECT_NEAR(run.cell("pumps", "power", "pump"), pressure * 1e-3 / 0.8, 1e-6);
}

TEST(DisplacementPump, DrawsNoMoreThanVapourPressureLetsItsSuctionPass) {
  const auto lifted = [](double elevation) {
    return Simulation(kPack,
                      {fmt::format("nodes.eye={{elevation: {}}}", elevation), "links.pump.from=eye",
                       "links.suction={type: orifice, from: tank, to: eye, area: 1 cm2, "
                       "discharge_coefficient: 1}"});
  };
  EXPECT_EQ(lifted(1).warnings(), "");
  EXPECT_THAT(lifted(8).warnings(), HasSubstr("cavitation"));
  EXPECT_NEAR(lifted(8).first("flow", "pump"), 1e-4 * std::sqrt(2 * kGravity * (-kVapourHead - 8)),
              3e-6);
  EXPECT_NEAR(lifted(12).first("flow", "pump"), 0, 1e-12);
}

TEST(DisplacementPump, StarvesOnAnEmptyTank) {
  for (const char* leakage : {"links.pump.leakage=0", "links.pump.leakage=1e-12"}) {
    const Simulation run(
        kPack, {"nodes.store={type: tank, area: 1, level: 0.1}", "links.pump.from=store", leakage,
                "analysis={type: rigid_column, duration: 300}"});
    EXPECT_EQ(run.outcome.status, Status::complete);
    EXPECT_NEAR(run.events("pump", "starved").at(0), 100, 1);
    EXPECT_NEAR(run.cell("pump_totals", "volume", "pump"), 0.1, 1e-4);
    EXPECT_GE(run.cell("extremes", "head_min", "store"), kVapourHead);
  }
}

TEST(DisplacementPump, FollowsItsSpeedInEveryTransient) {
  for (const char* type : {"water_hammer", "rigid_column", "extended_period"}) {
    for (const double leakage : {0.0, 1e-10}) {
      const Simulation run(kPack, {"links.hose={from: line, to: tank, length: 50, diameter: 0.02, "
                                   "friction_factor: 0.2, wave_speed: 1000}",
                                   fmt::format("links.pump.leakage={}", leakage),
                                   "events=[{at: 1, link: pump, speed: 0.5, over: 2}]",
                                   fmt::format("analysis={{type: {}, duration: 8}}", type)});
      EXPECT_NEAR(run.last("flow", "hose"), 5e-4 - leakage * run.last("pressure", "line"), 1e-8)
          << type;
    }
  }
}

}  // namespace
}  // namespace pipewave::testing
