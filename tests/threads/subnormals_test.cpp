#include "solver/system/subnormals.h"

#include <gtest/gtest.h>

#include <limits>

namespace pipewave::solver {
namespace {

TEST(Subnormals, AreFlushedOnlyWhileAsked) {
  const volatile double least = std::numeric_limits<double>::min();
  volatile double half = 0;
  {
    const FlushSubnormals flush;
    half = least / 2;
  }
  EXPECT_EQ(half, 0);
  half = least / 2;
  EXPECT_GT(half, 0);
}

}  // namespace
}  // namespace pipewave::solver
