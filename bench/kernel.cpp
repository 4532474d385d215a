// Grid-point updates a second on one pipe, beside the loop of the textbooks.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "bench/workloads.h"

namespace pipewave::bench {
namespace {

constexpr long kUpdates = 200'000'000;

void kernel(benchmark::State& state, const char* options, const char* defaults = "") {
  const long reaches = state.range(0);
  const long steps = kUpdates / reaches;
  const Model model = model_of(valve_closure(reaches, steps, options) + defaults);
  for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(solve(model));
  state.SetItemsProcessed(state.iterations() * reaches * steps);
}

/// Heads and flows in two pairs of arrays, with an envelope, against a shut valve.
void textbook_loop(benchmark::State& state) {
  constexpr double kImpedance = 32;
  constexpr double kResistance = 3e-5;
  const auto last = static_cast<std::size_t>(state.range(0));
  std::vector<double> head(last + 1, 300);
  std::vector<double> flow(last + 1, 2);
  std::vector<double> next_head = head;
  std::vector<double> next_flow = flow;
  std::vector<double> highest = head;
  std::vector<double> lowest = head;
  const auto carried = [&](std::size_t i) {
    return flow[i] * (kImpedance - kResistance * std::abs(flow[i]));
  };
  for ([[maybe_unused]] auto pass : state) {
    for (std::size_t i = 1; i < last; ++i) {
      const double forward = head[i - 1] + carried(i - 1);
      const double backward = head[i + 1] - carried(i + 1);
      next_head[i] = (forward + backward) / 2;
      next_flow[i] = (forward - backward) * (0.5 / kImpedance);
      highest[i] = std::max(highest[i], next_head[i]);
      lowest[i] = std::min(lowest[i], next_head[i]);
    }
    next_flow[0] = (head[0] - head[1] + carried(1)) / kImpedance;
    next_head[last] = head[last - 1] + carried(last - 1);
    next_flow[last] = 0;
    head.swap(next_head);
    flow.swap(next_flow);
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

BENCHMARK(textbook_loop)->Arg(10'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(kernel, steady, "friction: steady")
    ->RangeMultiplier(10)
    ->Range(1'000, 100'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(kernel, quasi_steady, "friction: quasi_steady")
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(kernel, unsteady, "friction: unsteady")
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(kernel, brunone, "friction: brunone")->Arg(10'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(kernel, gas, "cavitation: gas")->Arg(10'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(
    kernel, creep, "",
    "defaults: {pipe: {wall: {thickness: 0.1, creep: [[1e-11, 0.05], [2e-11, 0.5], [3e-11, 5]]}}}")
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace pipewave::bench
