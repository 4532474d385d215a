#include "api/sweep_threads.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <vector>

namespace pipewave::api {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{20};

/// The cores that this process may use, which under a batch system are not all of them.
int core_count() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

void work_on_threads(const Sweep& sweep, SweepQueue& queue, int threads) {
  std::mutex mutex;  // guards the queue
  std::atomic<bool> stopped = false;
  const auto work = [&] {
    for (std::string record;;) {
      std::unique_lock lock(mutex);
      if (!record.empty()) queue.deliver(record);
      const std::optional<std::size_t> run = stopped ? std::nullopt : queue.take();
      if (!run) return;
      lock.unlock();
      record = sweep.compute(*run, [&] { return !stopped; });
    }
  };
  const std::size_t count =
      std::min<std::size_t>(threads > 0 ? threads : core_count(), sweep.size());
  // Their destructors wait, so whatever throws must first stop the others.
  std::vector<std::future<void>> workers;
  workers.reserve(count);
  try {
    for (std::size_t i = 0; i < count; ++i) workers.push_back(std::async(std::launch::async, work));
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(kProgressInterval) != std::future_status::ready) {
        const std::scoped_lock lock(mutex);
        if (!queue.keep_going()) stopped = true;
      }
      worker.get();
    }
  } catch (...) {
    stopped = true;
    throw;
  }
}

}  // namespace pipewave::api
