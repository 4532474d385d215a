#include "io/report/thinning.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

namespace pipewave::io {
namespace {

std::vector<Sample> thinned(const std::vector<double>& values, std::size_t stretches) {
  PeakKeeper keeper(values.size(), 1, stretches);
  for (std::size_t row = 0; row < values.size(); ++row) keeper.add(row, {&values[row], 1});
  return std::move(keeper).finish()[0];
}

std::vector<double> random_walk(unsigned seed, std::size_t rows) {
  std::mt19937 generator(seed);
  std::normal_distribution<double> step;
  std::vector<double> values(rows);
  for (std::size_t row = 1; row < rows; ++row) values[row] = values[row - 1] + step(generator);
  return values;
}

TEST(Thinning, KeepsEverySpikeOfOneRow) {
  std::vector<double> values(100000, 1.0);
  for (std::size_t row = 777; row < values.size(); row += 1511) values[row] = row % 2 == 0 ? 9 : -9;
  const std::vector<Sample> kept = thinned(values, 100);
  EXPECT_LE(kept.size(), 202U);
  for (std::size_t row = 777; row < values.size(); row += 1511) {
    const auto found = std::ranges::find(kept, row, &Sample::row);
    ASSERT_NE(found, kept.end()) << row;
    EXPECT_EQ(found->value, values[row]);
  }
}

TEST(Thinning, LeavesAShortHistoryWhole) { EXPECT_EQ(thinned(random_walk(1, 50), 50).size(), 50U); }

TEST(Thinning, DrawsNothingOfAHistoryThatIsUnknown) {
  EXPECT_TRUE(thinned({1, std::nan(""), 3, 4}, 4).empty());
}

TEST(Thinning, StaysWithinTheProminenceThatIsDropped) {
  constexpr std::size_t kRows = 3000;
  constexpr double kTolerance = 4;
  std::vector<double> times(kRows);
  std::iota(times.begin(), times.end(), 0);
  for (unsigned seed = 0; seed < 10; ++seed) {
    const std::vector<double> values = random_walk(seed, kRows);
    std::vector<Sample> kept = thinned(values, kRows);
    rank_samples(kept, times, 1);
    std::erase_if(kept, [](const Sample& sample) { return sample.prominence <= kTolerance; });
    EXPECT_LT(kept.size(), kRows / 5);
    EXPECT_EQ(std::ranges::max(kept, {}, &Sample::value).value, std::ranges::max(values));
    EXPECT_EQ(std::ranges::min(kept, {}, &Sample::value).value, std::ranges::min(values));
    for (std::size_t i = 1; i < kept.size(); ++i) {
      const Sample& a = kept[i - 1];
      const Sample& b = kept[i];
      for (std::size_t row = a.row; row <= b.row; ++row) {
        const double drawn = std::lerp(a.value, b.value, (times[row] - a.row) / (b.row - a.row));
        ASSERT_NEAR(drawn, values[row], kTolerance * (1 + 1e-6)) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace pipewave::io
