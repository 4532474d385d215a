// Models are built directly, so that a build under ThreadSanitizer needs no reader.
#include "solver/hammer/hammer.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <memory>

#include "models/device/storage/tank.h"
#include "models/device/valves/valve.h"
#include "models/pipe/pipe.h"
#include "models/results/run_tables.h"
#include "solver/simulate.h"
#include "tests/support/random_network.h"

namespace pipewave::testing {
namespace {

std::unique_ptr<Device> random_pipe(Dice& dice, const Medium& medium) {
  const double length = dice.chance(0.15) ? dice.scale(0.3, 30) : dice.scale(60, 1500);
  return std::make_unique<Pipe>(PipeData{.length = length,
                                         .diameter = dice.between(0.15, 0.5),
                                         .friction = {Friction::Kind::roughness, 2e-4},
                                         .wave_speed = dice.between(400, 1300)},
                                medium);
}

void add_event(Model& model, double at, Element subject, Quantity setting, double target) {
  model.events.push_back({{subject, setting}, at, std::nullopt, 0, {target, 0.1}});
}

/// Loops with valves, check valves, leaks and a surge tank, whose two reservoirs fail.
Model stricken_network(unsigned seed) {
  constexpr int kNodes = 60;
  Dice dice(seed);
  Model model;
  for (int i = 0; i < kNodes; ++i) {
    Node& node = model.nodes.emplace_back(Node{.id = "n" + std::to_string(i)});
    if (i < 2) {
      node.head = dice.between(70, 90);
      add_event(model, 0.1 * i, {Element::Kind::node, model.nodes.size() - 1}, Quantity::head, 0);
      continue;
    }
    node.elevation = dice.between(0, 30);
    node.demand = dice.between(-0.001, 0.004);
    node.leak = dice.chance(0.2) ? 1e-4 : 0;
  }
  model.nodes.back().device = std::make_unique<Tank>(TankData{.max_level = 200});
  // A tree keeps every node supplied; the further links close loops, and may shut.
  for (int i = 1; i < kNodes * 3 / 2; ++i) {
    const bool tree = i < kNodes;
    const int to = tree ? i : 2 + dice.below(kNodes - 2);
    Link& link = model.links.emplace_back(Link{.id = "l" + std::to_string(i)});
    link.from = dice.below(to);
    link.to = to;
    if (i == 1 || !dice.chance(0.15)) {
      link.device = random_pipe(dice, model.medium);
      link.check_valve = !tree && dice.chance(0.1);
      continue;
    }
    link.device = std::make_unique<Valve>(ValveData{.resistance = dice.scale(20, 5000)});
    if (tree) continue;
    add_event(model, dice.between(0, 1), {Element::Kind::link, model.links.size() - 1},
              Quantity::opening, 0);
  }
  using Cavitation = Analysis::Cavitation;
  using Law = Analysis::Friction;
  const Cavitation cavitation[] = {Cavitation::vapour, Cavitation::gas, Cavitation::none};
  const Law friction[] = {Law::steady, Law::steady, Law::quasi_steady, Law::steady, Law::unsteady};
  model.analysis = {.type = Analysis::Type::water_hammer,
                    .duration = 1.51,
                    .friction = friction[seed % 5],
                    .cavitation = cavitation[seed % 3]};
  model.output = {.interval = 0.37, .probes = {{"inside", 0, 0.2}}};
  model.numerics.time_step = 0.01;
  return model;
}

/// All that a run gives, with numbers as their bits.
struct Transcript final : Recorder {
  void begin(const Layout& /*layout*/) override {}
  void record(double time, std::span<const double> row) override {
    add(time);
    for (const double value : row) add(value);
  }
  void add(double value) { bits.push_back(std::bit_cast<std::int64_t>(value)); }
  void add(std::int64_t value) { bits.push_back(value); }
  void add(const std::string& text) { texts.push_back(text); }
  void add(const Column& column) {
    std::visit(
        [this](const auto& values) {
          for (const auto& value : values) add(value);
        },
        column.values);
  }

  std::vector<std::int64_t> bits;
  std::vector<std::string> texts;
  Outcome outcome;
};

std::int64_t threads_used(const Outcome& outcome) {
  return std::get<std::int64_t>(outcome.attribute("threads")->value);
}

Transcript run_on(int threads, const Model& model, const solver::DistrictOptions& districts) {
  Transcript transcript;
  Outcome& outcome = transcript.outcome;
  const Network network = lay_out(model);
  RunResult result =
      solver::Start(network, model.numerics)
          .march(model.numerics, transcript, {}, [&](const solver::Run& run) {
            return solver::water_hammer(run, districts, {.threads = threads, .least_work = 1});
          });
  outcome = tabulate(network, result);
  for (const Table& table : outcome.tables) {
    for (const Column& column : table.columns) transcript.add(column);
  }
  return transcript;
}

void expect_one_result(const solver::DistrictOptions& districts, unsigned first_seed,
                       unsigned count) {
  int boiled = 0;
  for (unsigned seed = first_seed; seed < first_seed + seeds(count); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = stricken_network(seed);
    const Transcript alone = run_on(1, model, districts);
    ASSERT_EQ(alone.outcome.status, Status::complete) << alone.outcome.failure;
    EXPECT_EQ(threads_used(alone.outcome), 1);
    for (const int threads : {2, 3}) {
      const Transcript shared = run_on(threads, model, districts);
      EXPECT_EQ(threads_used(shared.outcome), threads);
      EXPECT_TRUE(shared.bits == alone.bits);
      EXPECT_EQ(shared.texts, alone.texts);
      EXPECT_EQ(shared.outcome.warnings, alone.outcome.warnings);
      EXPECT_EQ(shared.outcome.notes, alone.outcome.notes);
    }
    boiled += std::ranges::count(alone.texts, "cavity_formed") > 5 ? 1 : 0;
  }
  EXPECT_GT(boiled, 0);
}

TEST(Threads, SharingBundlesChangeNoBit) { expect_one_result({}, 0, 5); }

TEST(Threads, SharingDistrictsChangeNoBit) {
  expect_one_result({.bytes = 1e4, .span = 4}, 100, 3);
  expect_one_result({.bytes = 2e4, .span = 16}, 200, 2);
}

TEST(Threads, AreNotStartedForASmallCase) {
  Transcript rows;
  const Model model = stricken_network(0);
  EXPECT_EQ(solver::simulate(lay_out(model), model.numerics, rows, {.threads = 8}).threads, 1);
}

}  // namespace
}  // namespace pipewave::testing
