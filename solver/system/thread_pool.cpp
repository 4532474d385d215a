#include "solver/system/thread_pool.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace pipewave::solver {
namespace {

/// How long a thread stays awake for news. Waking one takes a good part of this.
constexpr std::chrono::microseconds kPatience{200};
constexpr std::size_t kCacheLine = 64;

/// A place to wait for a condition on atomics: awake at first, then asleep.
class Bell {
 public:
  template <class Condition>
  void wait(const Condition& holds, bool patient = true) {
    const auto start = std::chrono::steady_clock::now();
    while (patient && std::chrono::steady_clock::now() - start < kPatience) {
      if (holds()) return;
    }
    std::unique_lock lock(mutex_);
    rung_.wait(lock, holds);
  }

  void ring() {
    const std::lock_guard lock(mutex_);
    rung_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable rung_;
};

}  // namespace

int available_processors() {
#ifdef CPU_COUNT
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

// The caller waits only for workers that have entered a job, and does the tasks of the others. So
// a worker that gets no processor holds nobody up.
class ThreadPool::Workers {
 public:
  Workers() = default;
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    dismissed_ = true;
    posted_.ring();
  }

  [[nodiscard]] std::size_t size() const { return threads_started_.size() + 1; }

  /// False if the system has no more threads to give.
  bool grow(std::size_t threads) {
    while (shares_.size() < threads) shares_.emplace_back();
    try {
      while (size() < threads) threads_started_.emplace_back(&Workers::serve, this, size());
    } catch (const std::system_error&) {
      return false;
    }
    return true;
  }

  void run(std::size_t count, std::size_t threads, const Task& task) {
    task_ = &task;
    threads_ = threads;
    for (std::size_t member = 0; member < threads; ++member) {
      shares_[member].next.store(count * member / threads, std::memory_order_relaxed);
      shares_[member].end = count * (member + 1) / threads;
    }
    if (threads > 1) {
      std::fegetenv(&mode_);
      open_ = true;
      ++jobs_;
      posted_.ring();
    }
    work(0);
    if (threads > 1) {
      open_ = false;
      left_.wait([&] { return inside_ == 0; });
    }
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  struct alignas(kCacheLine) Share {
    std::atomic<std::size_t> next;
    std::size_t end = 0;
  };

  // Each starts on its own share, whose data its cache may still hold, and then helps the others.
  void work(std::size_t member) {
    for (std::size_t turn = 0; turn < threads_; ++turn) {
      Share& share = shares_[(member + turn) % threads_];
      for (std::size_t index = share.next++; index < share.end; index = share.next++) {
        attempt(index);
      }
    }
  }

  void attempt(std::size_t index) {
    try {
      (*task_)(index);
    } catch (...) {
      const std::lock_guard lock(failure_mutex_);
      if (failure_ && failed_task_ < index) return;
      failure_ = std::current_exception();
      failed_task_ = index;
    }
  }

  void serve(std::size_t member) {
    std::size_t seen = 0;
    bool wanted = true;
    while (true) {
      posted_.wait([&] { return dismissed_ || jobs_ != seen; }, wanted);
      if (dismissed_) return;
      seen = jobs_;
      // Entering before looking, while the caller closes before counting, lets neither be missed.
      ++inside_;
      if (open_) {
        wanted = member < threads_;
        std::fesetenv(&mode_);
        if (wanted) work(member);
      }
      if (--inside_ == 0) left_.ring();
    }
  }

  // The job, which changes only while it is closed and nobody is at work.
  const Task* task_ = nullptr;
  std::size_t threads_ = 1;
  std::deque<Share> shares_;
  std::fenv_t mode_{};

  std::atomic<std::size_t> jobs_ = 0;
  std::atomic<int> inside_ = 0;
  std::atomic<bool> open_ = false;
  std::atomic<bool> dismissed_ = false;
  Bell posted_;
  Bell left_;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
  std::size_t failed_task_ = 0;
  std::vector<std::jthread> threads_started_;  // last, so that they end before the rest goes
};

ThreadPool::ThreadPool(const ThreadOptions& options)
    : options_(options), workers_(std::make_unique<Workers>()) {}

ThreadPool::~ThreadPool() = default;

int ThreadPool::size() const { return static_cast<int>(workers_->size()); }

void ThreadPool::run(std::size_t count, double work, const Task& task) {
  const double most = std::min({static_cast<double>(options_.threads), static_cast<double>(count),
                                work / options_.least_work});
  const auto threads = static_cast<std::size_t>(std::max(1.0, most));
  if (!workers_->grow(threads)) options_.threads = size();
  workers_->run(count, std::min(threads, workers_->size()), task);
}

}  // namespace pipewave::solver
