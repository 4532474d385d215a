#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string_view>

namespace pipewave::testing {

/// Holds an error within its limit, and prints it for docs/internals/validation.md.
inline void expect_error(std::string_view what, double error, double limit) {
  fmt::print("  {}: {:.3g} (limit {:g})\n", what, error, limit);
  EXPECT_LE(std::abs(error), limit) << what;
}

}  // namespace pipewave::testing
