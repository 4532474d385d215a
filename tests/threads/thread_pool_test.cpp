#include "solver/system/thread_pool.h"

#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <latch>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace pipewave::testing {
namespace {

constexpr double kMuchWork = 1e12;

TEST(Threads, RunEachTaskOnce) {
  solver::ThreadPool workers({.threads = 8, .least_work = 1});
  for (std::size_t job = 0; job < 1000; ++job) {
    std::vector<int> runs(job % 23);
    workers.run(runs.size(), static_cast<double>(job % 11),
                [&](std::size_t task) { ++runs[task]; });
    ASSERT_EQ(runs, std::vector(runs.size(), 1));
  }
  EXPECT_EQ(workers.size(), 8);
}

TEST(Threads, StartOnlyWhenTheWorkPays) {
  solver::ThreadPool workers({.threads = 4, .least_work = 100});
  const auto size_after = [&](double work) {
    workers.run(50, work, [](std::size_t) {});
    return workers.size();
  };
  EXPECT_EQ(size_after(199), 1);
  EXPECT_EQ(size_after(200), 2);
  EXPECT_EQ(size_after(kMuchWork), 4);
}

// No task passes the latch until each has a thread of its own.
TEST(Threads, PassTheLowestTasksExceptionToTheCaller) {
  solver::ThreadPool workers({.threads = 3});
  std::latch all_busy(3);
  std::string caught;
  try {
    workers.run(3, kMuchWork, [&](std::size_t task) {
      all_busy.arrive_and_wait();
      if (task > 0) throw std::runtime_error(std::to_string(task));
    });
  } catch (const std::runtime_error& error) {
    caught = error.what();
  }
  EXPECT_EQ(caught, "1");
  EXPECT_NO_THROW(workers.run(3, kMuchWork, [](std::size_t) {}));
}

TEST(Threads, FollowTheCallersFloatingPointMode) {
  solver::ThreadPool workers({.threads = 3});
  for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_TONEAREST}) {
    std::fesetround(mode);
    std::latch all_busy(3);
    std::array<double, 3> sums{};
    workers.run(3, kMuchWork, [&](std::size_t task) {
      all_busy.arrive_and_wait();
      const volatile double tiny = 1e-30;
      sums[task] = 1 + tiny;
    });
    EXPECT_EQ(std::ranges::count(sums, 1.0), mode == FE_UPWARD ? 0 : 3);
  }
}

TEST(Threads, CountOnlyTheProcessorsOfTheAffinityMask) {
  int counted = 0;
  std::jthread([&] {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    CPU_SET(sched_getcpu(), &mask);
    if (sched_setaffinity(0, sizeof mask, &mask) == 0) counted = solver::available_processors();
  }).join();
  EXPECT_EQ(counted, 1);
}

}  // namespace
}  // namespace pipewave::testing
