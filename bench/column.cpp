// A day of a rigid column: one sump, and a looped town of 1,000 pipes.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <string>

#include "bench/workloads.h"

namespace pipewave::bench {
namespace {

std::string sump(bool inertia) {
  return fmt::format(R"(
nodes:
  well: {{type: tank, area: 6, level: 1, inflow: 0.015}}
  flange: {{}}
  works: {{type: reservoir, head: 12}}
links:
  pump: {{type: pump, from: well, to: flange, duty: {{flow: 0.04, head: 16}}, speed: 0}}
  main: {{from: flange, to: works, length: 600, diameter: 0.2, roughness: 0.1 mm}}
events:
  - {{when: {{node: well, level_above: 2}}, link: pump, speed: 1}}
  - {{when: {{node: well, level_below: 0.6}}, link: pump, speed: 0}}
analysis: {{type: rigid_column, duration: 24 h, inertia: {}}}
)",
                     inertia);
}

/// 23 × 23 nodes with a daily cycle of demand. Each corner has a pump, and a tower that switches
/// it.
std::string town() {
  constexpr int kSide = 23;
  std::string nodes = "nodes:\n  source: {type: reservoir, head: 0}\n";
  std::string links = "links:\n";
  std::string events = "events:\n";
  const auto add_pipe = [&](const std::string& from, const std::string& to, int variety) {
    links += fmt::format(
        "  {0}_{1}: {{from: {0}, to: {1}, length: {2}, diameter: {3} mm, roughness: 0.1 mm}}\n",
        from, to, 100 + variety * 37 % 200, 150 + variety % 3 * 50);
  };
  const auto id = [](int row, int column) { return fmt::format("n{}", row * kSide + column); };
  for (int row = 0; row < kSide; ++row) {
    for (int column = 0; column < kSide; ++column) {
      nodes += fmt::format("  {}: {{demand: 0.1 L/s}}\n", id(row, column));
      events += fmt::format(
          "  - {{at: 0, node: {}, demand: [[0, 1e-4], [7 h, 4e-4], [13 h, 2e-4], [19 h, 5e-4], [24 "
          "h, 1e-4]]}}\n",
          id(row, column));
      if (row > 0) add_pipe(id(row - 1, column), id(row, column), row * 7 + column);
      if (column > 0) add_pipe(id(row, column - 1), id(row, column), row + column * 5);
    }
  }
  for (int corner = 0; corner < 4; ++corner) {
    const int row = corner / 2 * (kSide - 1);
    const int column = corner % 2 * (kSide - 1);
    const std::string tower = fmt::format("tower{}", corner);
    nodes += fmt::format("  {}: {{type: tank, elevation: 40, area: {}, level: 3}}\n", tower,
                         30 + 5 * corner);
    add_pipe(tower, id(row == 0 ? 2 : row - 2, column), 2);
    links += fmt::format(
        "  pump{}: {{type: pump, from: source, to: {}, duty: {{flow: 0.08, head: 48}}, speed: "
        "0}}\n",
        corner, id(row, column));
    events += fmt::format(
        "  - {{when: {{node: {0}, level_below: 2}}, link: pump{1}, speed: 1, over: 20}}\n"
        "  - {{when: {{node: {0}, level_above: 4}}, link: pump{1}, speed: 0, over: 20}}\n",
        tower, corner);
  }
  return nodes + links + events + "analysis: {type: rigid_column, duration: 24 h}\n";
}

void run_day(benchmark::State& state, const std::string& text) {
  const Model model = model_of(text);
  RunResult result;
  for ([[maybe_unused]] auto pass : state) result = solve(model);
  state.counters["steps"] = static_cast<double>(result.steps.value_or(0));
  state.counters["restarts"] = static_cast<double>(result.restarts.value_or(0));
}

BENCHMARK_CAPTURE(run_day, sump_without_inertia, sump(false))->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(run_day, sump, sump(true))->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(run_day, town, town())->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace pipewave::bench
