#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace pipewave::solver {

/// The processors that this thread may run on.
[[nodiscard]] int available_processors();

struct ThreadOptions {
  int threads = 1;  // the most to use, with the caller
  /// The work that pays for one thread's part in a job, in updates of a plain grid point.
  double least_work = 2e5;
};

/// Shares independent tasks among threads. A thread starts with the first job that pays for it.
class ThreadPool {
 public:
  using Task = std::function<void(std::size_t)>;

  explicit ThreadPool(const ThreadOptions& options);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// Whether a job of this much work would be shared.
  [[nodiscard]] bool pays(double work) const {
    return options_.threads > 1 && work >= 2 * options_.least_work;
  }
  /// Runs every task below `count` in the caller's floating-point mode, even if some throw; then
  /// throws what the lowest of those threw. A task must not call run().
  void run(std::size_t count, double work, const Task& task);
  /// The threads that have been started, and the caller.
  [[nodiscard]] int size() const;

 private:
  class Workers;

  ThreadOptions options_;
  std::unique_ptr<Workers> workers_;
};

}  // namespace pipewave::solver
