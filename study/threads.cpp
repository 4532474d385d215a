#include "study/threads.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <vector>

#include "solver/system/thread_pool.h"

namespace pipewave::study {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{20};

}  // namespace

void on_threads(int threads, std::size_t most, const KeepGoing& keep_going,
                const std::function<void(const KeepGoing&)>& work) {
  std::atomic<bool> stopped = false;
  const auto guarded = [&] {
    try {
      work([&] { return !stopped; });
    } catch (...) {
      stopped = true;
      throw;
    }
  };
  const std::size_t count =
      std::min<std::size_t>(threads > 0 ? threads : solver::available_processors(), most);
  // Their destructors wait, so whatever throws must first stop the others.
  std::vector<std::future<void>> workers;
  workers.reserve(count);
  try {
    for (std::size_t i = 0; i < count; ++i)
      workers.push_back(std::async(std::launch::async, guarded));
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(kProgressInterval) != std::future_status::ready) {
        if (!keep_going()) stopped = true;
      }
      worker.get();
    }
  } catch (...) {
    stopped = true;
    throw;
  }
}

bool for_each_on_threads(int threads, std::size_t count, const KeepGoing& keep_going,
                         const std::function<void(std::size_t, const KeepGoing&)>& task) {
  std::atomic<std::size_t> next = 0;
  bool stopped = false;
  const auto asked = [&] {
    stopped = stopped || !keep_going();
    return !stopped;
  };
  on_threads(threads, count, asked, [&](const KeepGoing& going) {
    for (std::size_t index = next++; index < count && going(); index = next++) task(index, going);
  });
  return asked();
}

}  // namespace pipewave::study
