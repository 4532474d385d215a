// Pipes solved a second, on meshes of 180 to 20,000 pipes.
#include <benchmark/benchmark.h>

#include <iterator>

#include "bench/workloads.h"

namespace pipewave::bench {
namespace {

void steady_solve(benchmark::State& state) {
  const Model model = model_of(mesh(state.range(0)));
  for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(solve(model));
  state.SetItemsProcessed(state.iterations() * std::ssize(model.links));
}

BENCHMARK(steady_solve)->Arg(10)->Arg(32)->Arg(100)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace pipewave::bench
