#include "models/pipe/friction.h"

#include <gtest/gtest.h>

#include <cmath>
#include <tuple>

namespace pipewave {
namespace {

// A jump anywhere would show as a step that the slopes at its two ends cannot explain.
TEST(FrictionLaws, AreContinuousAndHaveTheirSlopes) {
  constexpr double kStep = 1e-3;  // in ln Re
  for (std::size_t index = 0; !gives_chezy(static_cast<FrictionLaw>(index)); ++index) {
    for (const double roughness : {2e-6, 1e-4, 3e-3, 0.04}) {
      const auto at = [&](int step) {
        return darcy_factor(static_cast<FrictionLaw>(index), 1000 * std::exp(kStep * step),
                            roughness, 0.2);
      };
      Tangent last = at(0);
      for (int step = 1; step < 13000; ++step) {
        const Tangent next = at(step);
        ASSERT_NEAR(next.value - last.value, kStep * (last.slope + next.slope) / 2,
                    kStep * std::abs(next.slope - last.slope) / 2 + 1e-6 * next.value)
            << kFrictionLaws[index] << " at Re " << 1000 * std::exp(kStep * step) << ", k/d "
            << roughness;
        last = next;
      }
    }
  }
}

TEST(FrictionLaws, AgreeWithColebrookWhereTheyHold) {
  using enum FrictionLaw;
  for (const auto& [law, reynolds, roughness] : {std::tuple{blasius, 3e4, 0.0},
                                                 {konakov, 1e6, 0},
                                                 {filonenko, 1e6, 0},
                                                 {vti, 2e5, 0},
                                                 {altshul, 1e5, 1e-3},
                                                 {altshul_1952, 1e5, 1e-3},
                                                 {shifrinson, 1e7, 1e-3},
                                                 {nikuradse, 1e7, 1e-2},
                                                 {zones, 3e4, 0},
                                                 {zones, 1e6, 1e-6},
                                                 {zones, 1e5, 1e-3},
                                                 {zones, 1e7, 1e-3}}) {
    EXPECT_NEAR(darcy_factor(law, reynolds, roughness, 1).value /
                    darcy_factor(colebrook, reynolds, roughness, 1).value,
                1, 0.03)
        << kFrictionLaws[static_cast<std::size_t>(law)];
    EXPECT_EQ(broken_range(law, reynolds, roughness, 1), "");
  }
}

TEST(FrictionLaws, OfOneKindOfPipeGiveTheirFigures) {
  EXPECT_NEAR(darcy_factor(FrictionLaw::frenkel, 3000, 0, 1).value, 0.03877, 1e-5);
  EXPECT_NEAR(darcy_factor(FrictionLaw::shevelev, 5e6, 0, 1).value, 0.021, 1e-9);
  EXPECT_NEAR(darcy_factor(FrictionLaw::vniigaz, 5e6, 0, 0.32).value, 0.01375, 1e-9);
  EXPECT_NEAR(chezy_coefficient(FrictionLaw::agroskin, 0.0125, 0.1), 62.285, 1e-3);
}

TEST(FrictionLaws, LowVelocityFactorFollowsShevelevsTableWithoutAJump) {
  for (const auto& [velocity, factor] :
       {std::pair{0.2, 1.41}, {0.5, 1.15}, {1.0, 1.03}, {1.5, 1.0}}) {
    EXPECT_NEAR(low_velocity_factor(velocity).value, factor, 0.004);
  }
  for (int step = 1100; step < 1400; ++step) {
    EXPECT_NEAR(low_velocity_factor(1e-3 * step).value,
                low_velocity_factor(1e-3 * (step + 1)).value, 2e-4);
  }
}

}  // namespace
}  // namespace pipewave
