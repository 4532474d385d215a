// Properties that hold for any pumping station.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "models/pipe/pipe.h"
#include "tests/support/random_network.h"
#include "tests/support/random_station.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

double gained(const Simulation& run, const std::string& series, const std::string& id) {
  return run.last(series, id) - run.first(series, id);
}

/// What flowed into a node, against what is stored there in the end.
void expect_balance(const Model& model, const Simulation& run, std::size_t index) {
  const Node& node = model.nodes[index];
  double inflow = 0;
  double largest = 0;
  double stored = -gained(run, "cavity_volume", node.id);
  for (const Link& link : model.links) {
    if (link.from != index && link.to != index) continue;
    const char* series = link.to == index ? "flow_to" : "flow";
    inflow += (link.to == index ? 1 : -1) * run.integral(series, link.id);
    largest = std::max({largest, run.max(series, link.id), -run.min(series, link.id)});
    if (const Pipe* pipe = link.device->pipe();
        pipe != nullptr && run.cell("pipes", "reaches", link.id) == 0) {
      stored += kGravity * pipe->area() * pipe->data().length /
                (2 * std::pow(*pipe->data().wave_speed, 2)) * gained(run, "head", node.id);
    }
  }
  if (node.type == "tank") stored += gained(run, "tank_volume", node.id);
  if (node.type == "air_vessel") stored -= gained(run, "gas_volume", node.id);
  if (node.type == "air_valve") stored -= gained(run, "air_volume", node.id);
  // A store that reaches its end within a step drops the rest of that step's flow.
  const std::size_t ends =
      run.events(node.id, "empty").size() + run.events(node.id, "air_valve_closed").size();
  EXPECT_NEAR(inflow, stored,
              static_cast<double>(1 + ends) * largest * run.attribute("time_step") + 1e-9)
      << node.id;
}

TEST(Stations, RunToTheEndAndKeepTheirMass) {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    SCOPED_TRACE(random_station(seed) + "# seed " + std::to_string(seed));
    const Model model = model_of(random_station(seed));
    const Simulation run(model);
    EXPECT_EQ(run.outcome.failure, "");
    for (const char* series : {"head", "flow", "pump_speed", "pump_power"})
      EXPECT_TRUE(std::isfinite(run.drift(series))) << series;
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      if (!model.nodes[node].head) expect_balance(model, run, node);
    }
  }
}

TEST(Stations, StayStillWithNoEvent) {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    const std::string text = random_station(seed, {.events = false});
    const Simulation run(text, {"analysis.duration=4"});
    EXPECT_LT(run.drift("head"), 1e-6) << text << "# seed " << seed;
  }
}

TEST(Stations, ATinyEditMovesThePeakOnlySlightly) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    const Simulation run(random_station(seed));
    // The slam of an air valve or of a drained store is a collapsing cavity too.
    const auto& whats = run.outcome.table("events")->texts("what");
    if (run.warnings().find("cavitation") != std::string::npos ||
        std::ranges::count(whats, "air_valve_closed") > 0 ||
        std::ranges::count(whats, "empty") > 0) {
      continue;
    }
    const Simulation nudged(random_station(seed, {.nudge = 1.001}));
    const auto peak = [](const Simulation& some) {
      return std::ranges::max(some.outcome.table("envelope")->numbers("head_max"));
    };
    EXPECT_NEAR(peak(nudged) / peak(run), 1, 0.02) << random_station(seed) << "# seed " << seed;
    ++compared;
  }
  EXPECT_GT(compared, 40);
}

}  // namespace
}  // namespace pipewave::testing
