// The two parts that are written by hand, each beside a library that could do its job.
#include <benchmark/benchmark.h>

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <random>
#include <thread>
#include <vector>

#include "solver/newton/laplacian.h"
#include "solver/system/thread_pool.h"

namespace pipewave::bench {
namespace {

constexpr int kThreads = 2;
constexpr std::size_t kTasks = 64;

/// A step of the least work that is shared. The argument is how many other programs are busy.
template <class Share>
void share_steps(benchmark::State& state, const Share& share) {
  std::vector<std::jthread> others(state.range(0));
  for (std::jthread& other : others) {
    other = std::jthread([](const std::stop_token& stop) {
      while (!stop.stop_requested()) benchmark::ClobberMemory();
    });
  }
  std::vector<std::vector<double>> rows(kTasks, std::vector<double>(2048, 1.0));
  const auto task = [&](std::size_t index) {
    for (double& value : rows[index]) value = value * 0.999 + 0.001;
  };
  for ([[maybe_unused]] auto pass : state) share(task);
}

void threads_by_hand(benchmark::State& state) {
  solver::ThreadPool pool({.threads = kThreads, .least_work = 1});
  share_steps(state, [&](const auto& task) { pool.run(kTasks, kThreads, task); });
}

void threads_by_openmp(benchmark::State& state) {
  share_steps(state, [](const auto& task) {
#pragma omp parallel for num_threads(kThreads) schedule(guided)
    for (std::size_t index = 0; index < kTasks; ++index) task(index);
  });
}

BENCHMARK(threads_by_hand)->Arg(0)->Arg(1)->UseRealTime()->Unit(benchmark::kMicrosecond);
BENCHMARK(threads_by_openmp)->Arg(0)->Arg(1)->UseRealTime()->Unit(benchmark::kMicrosecond);

/// The loops of a town: a square of streets, of whose cross streets half are missing.
std::vector<solver::Laplacian::Edge> streets(std::size_t side) {
  std::mt19937 dice(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::vector<solver::Laplacian::Edge> edges;
  for (std::size_t node = 0; node < side * side; ++node) {
    if ((node + 1) % side != 0) edges.emplace_back(node, node + 1);
    if (node + side < side * side && dice() % 2 == 0) edges.emplace_back(node, node + side);
  }
  return edges;
}

/// Those of one steady state, after one ordering.
constexpr int kIterations = 6;

void elimination_by_hand(benchmark::State& state) {
  const auto side = static_cast<std::size_t>(state.range(0));
  const auto edges = streets(side);
  for ([[maybe_unused]] auto pass : state) {
    solver::Laplacian system(side * side, edges);
    for (int iteration = 0; iteration < kIterations; ++iteration) {
      std::ranges::fill(system.ground, 1e-3);
      std::ranges::fill(system.weight, 1.0);
      std::vector<double> values(side * side, 1.0);
      system.factor();
      system.solve(values);
      benchmark::DoNotOptimize(values);
    }
  }
}

void elimination_by_eigen(benchmark::State& state) {
  const auto size = static_cast<int>(state.range(0) * state.range(0));
  std::vector<Eigen::Triplet<double>> entries;
  for (const auto& [first, second] : streets(state.range(0))) {
    entries.insert(entries.end(), {{int(first), int(first), 1},
                                   {int(second), int(second), 1},
                                   {int(second), int(first), -1}});
  }
  for (int node = 0; node < size; ++node) entries.emplace_back(node, node, 1e-3);
  for ([[maybe_unused]] auto pass : state) {
    Eigen::SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors;
    factors.analyzePattern(matrix);
    for (int iteration = 0; iteration < kIterations; ++iteration) {
      factors.factorize(matrix);
      Eigen::VectorXd values = factors.solve(Eigen::VectorXd::Ones(size));
      benchmark::DoNotOptimize(values);
    }
  }
}

BENCHMARK(elimination_by_hand)->Arg(10)->Arg(32)->Arg(100)->Unit(benchmark::kMicrosecond);
BENCHMARK(elimination_by_eigen)->Arg(10)->Arg(32)->Arg(100)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace pipewave::bench
