// Bytes a second, read from YAML and written to HDF5.
#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>
#include <iterator>
#include <string>
#include <vector>

#include "bench/workloads.h"
#include "io/output/results_file.h"

namespace pipewave::bench {
namespace {

void read_yaml(benchmark::State& state) {
  const std::string text = mesh(state.range(0));
  for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(model_of(text));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

void write_hdf5(benchmark::State& state) {
  const long width = state.range(0);
  const long rows = 4'000'000 / width;
  Layout layout{{{"node"}}, {{"head", "m", "head"}}, static_cast<std::size_t>(rows)};
  for (long node = 0; node < width; ++node) layout.axes[0].ids.push_back(std::to_string(node));
  const std::vector<double> row(layout.row_width(), 1.5);
  const auto path = std::filesystem::temp_directory_path() /
                    ("pipewave-bench-" + std::to_string(getpid()) + ".h5");
  for ([[maybe_unused]] auto pass : state) {
    io::ResultsFile file(path);
    file.begin(layout);
    for (long step = 0; step < rows; ++step) file.record(static_cast<double>(step), row);
    file.finish({});
  }
  std::filesystem::remove(path);
  state.SetBytesProcessed(state.iterations() * rows * (width + 1) * 8);
}

BENCHMARK(read_yaml)->Arg(10)->Arg(100)->Unit(benchmark::kMillisecond);
BENCHMARK(write_hdf5)->Arg(10)->Arg(10'000)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace pipewave::bench
