// What stands behind the fast paths, and the drawings that need it.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/errors.h"
#include "solver/newton/circuit.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using solver::Circuit;
using ::testing::HasSubstr;
using ::testing::Not;

/// Its loss is all but a step at a flow of 1, from which Newton's method flees.
class Cliff final : public Law {
 public:
  [[nodiscard]] Dual balance(const Point& point) const override {
    const double angle = 1e4 * (point.flow - 1);
    return point.losing({std::atan(angle), 1e4 / (1 + angle * angle)});
  }
  [[nodiscard]] double typical_flow() const override { return 1; }
};

/// Each of its two modes asks for the other.
class Restless final : public Law {
 public:
  [[nodiscard]] Dual balance(const Point& point) const override {
    return shut_ ? point.carrying(0) : point.losing({point.flow, 1});
  }
  [[nodiscard]] int guard_count() const override { return 1; }
  [[nodiscard]] double guard(int /*index*/, const Point& /*point*/) const override { return -1; }
  void cross(int /*index*/, Point& /*point*/) override { shut_ = !shut_; }

 private:
  bool shut_ = false;
};

TEST(Circuit, ADampedIterationFindsTheRootThatNewtonMisses) {
  Cliff law;
  solver::Branch branch{.to = 1, .law = &law, .point = {.flow = 30}};
  Circuit circuit({{.head = 0.5}, {.head = 0}}, 0, {{&branch, 0, 1}});
  ASSERT_EQ(circuit.solve(0.01), Circuit::Result::solved);
  EXPECT_EQ(circuit.damped_rounds(), 1);
  EXPECT_NEAR(branch.point.flow, 1 + std::tan(0.5) / 1e4, 1e-10);
}

TEST(Circuit, ATimeStepEndsWithABranchThatFitsNoModeShut) {
  Restless law;
  solver::Branch branch{.to = 1, .law = &law};
  Circuit circuit({{.head = 1}, {.head = 0}}, 0, {{&branch, 0, 1}});
  ASSERT_EQ(circuit.solve(0.01), Circuit::Result::solved);
  EXPECT_EQ(branch.point.flow, 0);
  EXPECT_THAT(circuit.unsettled(), ::testing::ElementsAre(&branch));
  EXPECT_EQ(circuit.solve(0), Circuit::Result::switching);
}

const std::string kOilLine = R"(
fluid: {density: 900, kinematic_viscosity: 1000 cSt, bulk_modulus: 1.5 GPa, vapour_pressure: 100}
nodes: {pump: {type: reservoir, head: 10, elevation: 0}, end: {}}
links: {hose: {from: pump, to: end, length: 160, diameter: 10 mm, roughness: 0, wave_speed: 1000}}
events: [{at: 0, node: pump, head: 110}]
output: {probes: {middle: {link: hose, distance: 80}}}
analysis: {type: water_hammer, duration: 8, time_step: 0.01, friction: quasi_steady}
)";

// Pressure diffuses with D = a²·d²/32ν, and the first term of its series is left.
TEST(StrongFriction, IsTakenImplicitlyAndDiffusesThePressure) {
  const Simulation run(kOilLine);
  const double left =
      400 / std::numbers::pi * std::exp(-3125 * std::pow(std::numbers::pi / 320, 2) * 8);
  EXPECT_NEAR(run.last("head", "end"), 110 - left, 0.2);
  EXPECT_NEAR(run.last("probe_head", "middle"), 110 - left / std::sqrt(2), 0.2);
  EXPECT_NEAR(run.last("flow_to", "hose"), 0, 0.1 * run.last("flow", "hose"));
  EXPECT_THAT(run.warnings(), HasSubstr("taken implicitly"));
}

TEST(StrongFriction, CannotBlowUpBehindASteepFront) {
  const Simulation run(R"(
nodes: {lake: {type: reservoir, head: 10, elevation: 0}, end: {}}
links: {hose: {from: lake, to: end, length: 30 km, diameter: 30 mm, friction_factor: 0.04, wave_speed: 300}}
events: [{at: 0, node: lake, head: 400}]
analysis: {type: water_hammer, duration: 600, time_step: 1}
)");
  EXPECT_EQ(run.outcome.failure, "");
  EXPECT_GT(run.cell("pipes", "reaches", "hose"), 0);
  EXPECT_LT(run.cell("extremes", "head_max", "end"), 400);
  EXPECT_THAT(run.warnings(), HasSubstr("friction is too strong"));
}

const std::string kTown = R"(
defaults: {pipe: {length: 500, diameter: 0.15, hazen_williams: 130, wave_speed: 1000}}
nodes: {lake: {type: reservoir, head: 100}, before: {}, after: {}, town: {demand: 0.01}}
links:
  feed: {from: lake, to: before}
  valve: {type: pressure_reducing_valve, from: before, to: after, diameter: 0.15, setting: 40 m}
  tail: {from: after, to: town}
events: [{at: 1, node: town, demand: 0.02, over: 5}]
analysis: {type: water_hammer, duration: 120}
)";

TEST(ReliefValve, FindsItsSteadyStateFromAReverseDrop) {
  const Simulation run(R"(
defaults: {pipe: {diameter: 0.2, hazen_williams: 120}}
nodes:
  top: {type: reservoir, head: 65}
  a: {}
  b: {}
  side: {emitter: {flow: 0.01, pressure: 30 m, exponent: 0.9}}
  end: {type: reservoir, head: 15, elevation: 0}
links:
  feed: {from: top, to: a, length: 1167.3980283818769}
  valve: {from: a, to: b, type: relief_valve, diameter: 0.15, loss: 2, set_pressure: 5 m, full_open_pressure: 20 m}
  middle: {from: b, to: side, length: 1134.6595520340582}
  tail: {from: side, to: end, length: 1031.9245057372982})");
  const double velocity = run.first("flow", "valve") / (std::numbers::pi * 0.075 * 0.075);
  EXPECT_GT(velocity, 1);
  EXPECT_NEAR(run.first("head", "a") - run.first("head", "b"), velocity * velocity / kGravity,
              1e-6);
}

TEST(Placeholders, AHairOfAPipeChangesNothing) {
  const Simulation plain(kTown);
  for (const std::string bore : {"1e-7", "1e-5", "3e-4"}) {
    const Simulation run(kTown, {"links.twin={from: before, to: town, diameter: " + bore + "}"});
    EXPECT_EQ(run.attribute("time_step"), plain.attribute("time_step")) << bore;
    EXPECT_NEAR(run.last("head", "town"), plain.last("head", "town"), 1e-3) << bore;
    EXPECT_EQ(run.outcome.warnings.size(), plain.outcome.warnings.size()) << bore;
  }
}

TEST(Placeholders, ADemandThroughNothingButHairIsRefusedByName) {
  EXPECT_THAT([] { Simulation(kTown, {"defaults.pipe.diameter=1e-6"}); },
              ::testing::ThrowsMessage<SolveError>(HasSubstr("give it its true bore")));
}

TEST(Placeholders, AValveWithAHugeBoreHoldsOrRegulatesAsAnyOther) {
  const std::string huge = "links.valve.diameter=1000 in";
  EXPECT_NEAR(Simulation(kTown, {huge}).last("head", "town"),
              Simulation(kTown).last("head", "town"), 1e-6);
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    const Simulation run(kTown, {huge, "links.valve.stroke_time=10", "analysis.type=" + type});
    EXPECT_NEAR(run.last("head", "after"), 40, 0.05) << type;
  }
}

TEST(Regulators, FillAVesselAsTheirSettingRises) {
  const Simulation run(kTown, {"nodes.after={type: air_vessel, gas_volume: 1, exponent: 1}",
                               "events=[{at: 1, link: valve, setting: 60 m, over: 100}]",
                               "analysis={type: rigid_column, duration: 200}"});
  const double air = 101325 / (1000 * kGravity);
  EXPECT_NEAR(run.at("head", "after", 51), 50, 1e-3);
  EXPECT_NEAR(run.last("gas_volume", "after"), (40 + air) / (60 + air), 1e-5);
  EXPECT_LT(run.attribute("steps"), 2000);
  EXPECT_LT(run.cell("extremes", "head_max", "before"), 101);
}

const std::string kLift = R"(
nodes: {sump: {type: reservoir, head: 0}, station: {}, top: {type: reservoir, head: 30}}
links:
  pump: {type: pump, from: sump, to: station, power: 5 kW}
  main: {from: station, to: top, length: 200, diameter: 0.4, friction_factor: 0.001, wave_speed: 1000}
)";

TEST(ConstantPower, LiftsAsHighAsItsPowerAllows) {
  for (const double lift : {30.0, 340.0, 499.0, 501.0, 1900.0, 20'000.0}) {
    const Simulation run(kLift, {"nodes.top.head=" + std::to_string(lift)});
    EXPECT_NEAR(1000 * kGravity * lift * run.first("flow", "pump"), 5000, 0.1) << lift;
    EXPECT_EQ(run.warnings().empty(), lift < 2000) << run.warnings();
  }
}

TEST(ConstantPower, IsRampedFromRestAndThenTripped) {
  for (const std::string type : {"water_hammer", "rigid_column"}) {
    const Simulation run(
        kLift,
        {"links.pump.speed=0", "analysis={duration: 90, type: " + type + "}",
         "events=[{at: 1, link: pump, speed: 1, over: 5}, {at: 80, link: pump, action: trip}]"});
    EXPECT_EQ(run.outcome.failure, "") << type;
    EXPECT_NEAR(1000 * kGravity * 30 * run.at("flow", "pump", 79), 5000, 50) << type;
    EXPECT_EQ(run.last("flow", "pump"), 0) << type;
  }
}

TEST(RigidColumn, WarnsOfMoreThanAWaveCouldCarry) {
  const std::string line = R"(
nodes: {upper: {type: reservoir, head: 41}, end: {}, lower: {type: reservoir, head: 35, elevation: 0}}
links:
  main: {from: upper, to: end, length: 2 km, diameter: 0.3, roughness: 0.1 mm, wave_speed: 1000}
  gate: {type: valve, from: end, to: lower, diameter: 0.3, loss: 0.3}
events: [{at: 1, link: gate, opening: 0, over: 25}]
analysis: {type: rigid_column, duration: 60}
)";
  EXPECT_THAT(Simulation(line).warnings(), HasSubstr("no wave could carry"));
  EXPECT_THAT(Simulation(line, {"links.gate.loss=100"}).warnings(), Not(HasSubstr("water_hammer")));
}

}  // namespace
}  // namespace pipewave::testing
