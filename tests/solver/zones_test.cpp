// Properties that hold for any network of pressure zones, in every analysis.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "models/errors.h"
#include "tests/support/random_network.h"
#include "tests/support/random_zones.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

/// Nothing if the network, as drawn, has no ordinary state to start from.
std::optional<Simulation> run_of(const std::string& text, const std::string& analysis) {
  try {
    const Simulation steady(text, {"events=[]"});
    const Table& extremes = *steady.outcome.table("extremes");
    if (std::ranges::min(extremes.numbers("pressure_min")) < 0 ||
        std::ranges::max(extremes.numbers("head_max")) > 1000) {
      return std::nullopt;
    }
    return std::optional<Simulation>(std::in_place, text, std::vector{"analysis=" + analysis});
  } catch (const ModelError& error) {
    EXPECT_TRUE(has(error.what(), "cannot float") || has(error.what(), "cannot hold gas"))
        << error.what();
  } catch (const SolveError& error) {
    EXPECT_TRUE(has(error.what(), "no open path") || has(error.what(), "no transient can start"))
        << error.what();
  }
  return std::nullopt;
}

void expect_no_crawl(const Simulation& run) {
  if (run.outcome.attribute("restarts") == nullptr) return;
  EXPECT_LT(run.attribute("steps") + 20 * run.attribute("restarts"), 150'000);
}

const std::vector<std::string> kAnalyses{
    "{duration: 40, type: water_hammer, time_step: 0.02}",
    "{duration: 40, type: water_hammer, time_step: 0.02, cavitation: gas, friction: quasi_steady}",
    "{duration: 60, type: rigid_column}", "{duration: 60, type: rigid_column, demands: orifice}"};

TEST(Zones, StayStillWithNoEvent) {
  int tried = 0;
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    for (const std::string& analysis : kAnalyses) {
      const std::string text = random_zones(seed, false);
      SCOPED_TRACE(text + "analysis: " + analysis + "\n# seed " + std::to_string(seed));
      const std::optional<Simulation> run = run_of(text, analysis);
      if (!run) continue;
      ++tried;
      EXPECT_EQ(run->outcome.failure, "");
      EXPECT_LT(run->drift("head"), 1e-3);
      expect_no_crawl(*run);
    }
  }
  EXPECT_GT(tried, 200);
}

TEST(Zones, RunToTheEndWithoutCrawling) {
  int ended = 0;
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    for (const std::string& analysis : kAnalyses) {
      const std::string text = random_zones(seed, true);
      SCOPED_TRACE(text + "analysis: " + analysis + "\n# seed " + std::to_string(seed));
      const std::optional<Simulation> run = run_of(text, analysis);
      // A rigid column cannot meet a fixed demand that a plain valve has cut off.
      if (!run || has(run->outcome.failure, "with demands: orifice")) continue;
      ++ended;
      EXPECT_EQ(run->outcome.failure, "");
      EXPECT_TRUE(std::isfinite(run->drift("head")));
      EXPECT_FALSE(has(run->warnings(), "fits none of its states")) << run->warnings();
      expect_no_crawl(*run);
    }
  }
  EXPECT_GT(ended, 200);
}

}  // namespace
}  // namespace pipewave::testing
