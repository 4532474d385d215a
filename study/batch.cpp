#include "study/batch.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

#include "solver/system/thread_pool.h"

namespace pipewave::study {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{20};

}  // namespace

Batch::Batch(Work& work, const std::filesystem::path& checkpoint, const std::string& fingerprint,
             bool resume, std::function<bool(double)> progress)
    : work_(work),
      checkpoint_(checkpoint, fingerprint, resume,
                  [&](std::string_view record) { work.store(record); }),
      progress_(std::move(progress)) {
  for (std::size_t run = 0; run < work.size(); ++run) wanted_ += work.is_done(run) ? 0 : 1;
}

std::optional<std::size_t> Batch::take() {
  while (next_ < work_.size() && work_.is_done(next_)) ++next_;
  return next_ < work_.size() && !interrupted_ ? std::optional(next_++) : std::nullopt;
}

void Batch::deliver(const std::string& record) {
  work_.store(record);
  checkpoint_.append(record);
  ++done_;
}

bool Batch::keep_going() {
  const double share =
      static_cast<double>(done_) / static_cast<double>(std::max<std::size_t>(wanted_, 1));
  if (progress_ && !progress_(share)) interrupted_ = true;
  return !interrupted_;
}

void Batch::retire() {
  if (complete()) checkpoint_.retire();
}

void Batch::work_on_threads(int threads) {
  std::mutex mutex;  // guards the queue
  std::atomic<bool> stopped = false;
  const auto work = [&] {
    for (std::string record;;) {
      std::unique_lock lock(mutex);
      if (!record.empty()) deliver(record);
      const std::optional<std::size_t> run = stopped ? std::nullopt : take();
      if (!run) return;
      lock.unlock();
      record = work_.compute(*run, [&] { return !stopped; });
    }
  };
  const std::size_t count =
      std::min<std::size_t>(threads > 0 ? threads : solver::available_processors(), work_.size());
  // Their destructors wait, so whatever throws must first stop the others.
  std::vector<std::future<void>> workers;
  workers.reserve(count);
  try {
    for (std::size_t i = 0; i < count; ++i) workers.push_back(std::async(std::launch::async, work));
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(kProgressInterval) != std::future_status::ready) {
        const std::scoped_lock lock(mutex);
        if (!keep_going()) stopped = true;
      }
      worker.get();
    }
  } catch (...) {
    stopped = true;
    throw;
  }
}

}  // namespace pipewave::study
