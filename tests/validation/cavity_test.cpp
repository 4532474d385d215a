#include <gmock/gmock.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

using ::testing::HasSubstr;

/// The first time after `start` at which a node's head rises through `level`.
double rises_through(const Simulation& run, const std::string& node, double level, double start) {
  const std::vector<double>& head = run.series("head", node);
  for (std::size_t i = 1; i < head.size(); ++i) {
    if (run.time[i] < start || head[i - 1] >= level || head[i] < level) continue;
    return std::lerp(run.time[i - 1], run.time[i], (level - head[i - 1]) / (head[i] - head[i - 1]));
  }
  return NAN;
}

// The pipe rises to the valve, so that only the valve boils.
const std::string kRisingLine = R"(
nodes: {upper: {type: reservoir, head: 45, elevation: -8}, gate: {}, lower: {type: reservoir, head: 0}}
links:
  main: {from: upper, to: gate, length: 600, diameter: 0.3, friction_factor: 0, wave_speed: 1200}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.05}
events: [{at: 0, link: valve, opening: 0}]
analysis: {type: water_hammer, duration: 3.6, time_step: 2.5 ms}
)";

// With h the reservoir's head above vapour pressure and J Joukowsky's rise, the column leaves the
// valve at (J − h)/B for one round trip of 1 s, and returns at (3h − J)/B.
void expect_closed_form(const Simulation& run, double limit) {
  const double impedance = 1200 / (kGravity * std::numbers::pi * 0.15 * 0.15);
  const double rise = impedance * 0.05;
  const double margin = 45 - kVapourHead;
  const double life = 1 + (rise - margin) / (3 * margin - rise);
  expect_error("relative volume",
               run.max("cavity_volume", "gate") * impedance / (rise - margin) - 1, limit);
  const double found =
      run.events("gate", "cavity_collapsed").at(0) - run.events("gate", "cavity_formed").at(0);
  expect_error("life, in steps", (found - life) / 0.0025, 1);
  expect_error("relative peak", run.max("head", "gate") / (45 + 4 * margin - rise) - 1, limit);
}

TEST(Cavity, VapourCavityMatchesTheClosedForm) {
  expect_closed_form(Simulation(kRisingLine), 1e-9);
}

TEST(Cavity, TraceOfGasComesCloseToTheVapourCavity) {
  expect_closed_form(
      Simulation(kRisingLine, {"analysis.cavitation=gas", "analysis.void_fraction=1e-7"}), 5e-3);
}

TEST(Cavity, FreeGasSlowsASmallWaveAsWoodPredicts) {
  const Simulation run(R"(
nodes: {upper: {type: reservoir, head: 25}, end: {demand: 0.01}}
links: {main: {from: upper, to: end, length: 400, diameter: 0.2, friction_factor: 0, wave_speed: 1000}}
events: [{at: 0, node: end, demand: 0.00999, over: 0.8}]
analysis: {type: water_hammer, demands: fixed, duration: 4, time_step: 2 ms, cavitation: gas, void_fraction: 0.003}
)");
  const double head = 25 - kVapourHead;
  const double fraction = 0.003 * -kVapourHead / head;
  const double speed = 1 / std::sqrt(1e-6 + fraction / (kGravity * head));
  const double period = rises_through(run, "end", 25, 1) - 0.4;
  expect_error("relative wave speed", 4 * 400 / period / speed - 1, 2e-3);
}

TEST(Cavity, FormsAtACrestBetweenGridPoints) {
  const std::vector<std::string> mild{"links.valve.initial_flow=0.02", "analysis.time_step=50 ms"};
  EXPECT_EQ(Simulation(kRisingLine, mild).warnings(), "");
  std::vector<std::string> crested = mild;
  crested.emplace_back("links.main.profile=[[230, 0], [250, 30], [270, 0]]");
  const Simulation run(kRisingLine, crested);
  EXPECT_THAT(run.warnings(), HasSubstr("240 m along pipe \"main\""));
  EXPECT_NEAR(run.outcome.table("envelope")->numbers("head_min").at(4), 30 + kVapourHead, 1e-9);
}

/// Bergant and Simpson (1999): a rising copper pipe at Adelaide, whose valve shuts in 9 ms.
struct Measured {
  double velocity;
  double downstream_head;
  double first_peak;
  double collapse;
  double later_peak;  // the highest 5 ms mean after the collapse
};

void expect_measured(const Measured& measured) {
  constexpr double kTravel = 37.23 / 1319;
  constexpr int kReaches = 64;
  const Simulation run(fmt::format(R"(
fluid: water
nodes:
  tank: {{type: reservoir, head: 22, elevation: 0}}
  valve: {{elevation: 2.08}}
  receiver: {{type: reservoir, head: {}}}
links:
  pipe: {{from: tank, to: valve, length: 37.23, diameter: 22.1 mm, roughness: 0.0015 mm, wave_speed: 1319}}
  ball: {{type: valve, from: valve, to: receiver, initial_flow: {}}}
events: [{{at: 0, link: ball, opening: 0, over: 9 ms}}]
analysis: {{type: water_hammer, duration: {}, time_step: {}, friction: unsteady, cavitation: gas}}
)",
                                   measured.downstream_head,
                                   measured.velocity * std::numbers::pi * 0.0221 * 0.0221 / 4,
                                   measured.collapse + 0.075, kTravel / kReaches));
  const std::vector<double>& head = run.series("head", "valve");
  const auto returned = head.begin() + std::ptrdiff_t{2} * kReaches;
  const double first_peak = *std::max_element(head.begin(), returned);
  const auto window = std::lround(0.005 * kReaches / kTravel);
  double later_peak = 0;
  for (auto from = returned + kReaches; from + window <= head.end(); ++from) {
    later_peak = std::max(later_peak,
                          std::accumulate(from, from + window, 0.0) / static_cast<double>(window));
  }
  expect_error("relative first peak", first_peak / measured.first_peak - 1, 0.05);
  expect_error("collapse, s", rises_through(run, "valve", 15, 3 * kTravel) - measured.collapse,
               0.015);
  expect_error("relative later peak", later_peak / measured.later_peak - 1, 0.05);
}

TEST(Cavity, AdelaideRigAtLowVelocity) { expect_measured({0.3, 20.11, 61.5, 0.131, 96.2}); }

TEST(Cavity, AdelaideRigAtHighVelocity) { expect_measured({1.4, 12.08, 208.0, 0.381, 201.8}); }

}  // namespace
}  // namespace pipewave::testing
