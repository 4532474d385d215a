#include <gtest/gtest.h>

#include <cmath>

#include "models/device/valves/valve.h"
#include "models/fluid/fluid.h"
#include "models/fluid/hydraulics.h"
#include "models/math/curve.h"
#include "models/pipe/friction.h"
#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

TEST(Water, MatchesTheSteamTables) {
  struct Row {
    double celsius, density, viscosity, vapour_pressure, sound_speed;
  };
  // IAPWS values for the liquid at 1 atm, or at saturation above 100 °C.
  for (const Row& row :
       {Row{10, 999.70, 1.3059e-3, 1228.2, 1447.3}, Row{20, 998.21, 1.0016e-3, 2339.3, 1482.3},
        Row{80, 971.79, 0.3541e-3, 47414, 1554.4}, Row{150, 917.01, 0.1826e-3, 476160, 1465.6}}) {
    const Fluid fluid = water(kZeroCelsius + row.celsius);
    EXPECT_NEAR(fluid.density / row.density, 1, 5e-4) << row.celsius;
    EXPECT_NEAR(fluid.kinematic_viscosity * fluid.density / row.viscosity, 1, 0.01) << row.celsius;
    EXPECT_NEAR(fluid.vapour_pressure / row.vapour_pressure, 1, 1e-3) << row.celsius;
    EXPECT_NEAR(std::sqrt(fluid.bulk_modulus / fluid.density) / row.sound_speed, 1, 2e-3)
        << row.celsius;
  }
}

TEST(Friction, ColebrookSolvesItsEquation) {
  for (const double reynolds : {4e3, 1e5, 1e8}) {
    for (const double roughness : {0.0, 1e-4, 0.05}) {
      const double root =
          std::sqrt(darcy_factor(FrictionLaw::colebrook, reynolds, roughness, 1).value);
      EXPECT_NEAR(1 / root, -2 * std::log10(roughness / 3.7 + 2.51 / (reynolds * root)), 1e-12);
    }
  }
}

TEST(WaveSpeed, ThinSteelPipeFollowsKorteweg) {
  const Fluid fluid{.density = 1000, .bulk_modulus = 2e9};
  EXPECT_NEAR(wave_speed(fluid, 0.5, {.thickness = 0.005, .modulus = 2e11}), 1000, 1e-9);
}

TEST(Curve, MonotoneCubicAddsNoExtreme) {
  const Curve curve({{0, 10}, {1, 10.1}, {1.2, 6}, {5, 5.9}}, Curve::Join::monotone_cubic);
  for (int i = 0; i < 500; ++i) {
    const double x = i / 100.0;
    EXPECT_EQ(curve(x + 0.01) > curve(x), x < 0.995) << x;
  }
  EXPECT_DOUBLE_EQ(curve(1.2), 6);
  EXPECT_DOUBLE_EQ(curve(9), 5.9);
}

TEST(Valve, EveryCharacteristicRisesFromShutToOpen) {
  for (const std::string_view name : valve_characteristic_names()) {
    const Curve curve = valve_characteristic(name);
    EXPECT_EQ(curve(0), 0) << name;
    EXPECT_EQ(curve(1), 1) << name;
    for (int i = 0; i < 100; ++i) EXPECT_LT(curve(i / 100.0), curve((i + 1) / 100.0)) << name;
  }
}

TEST(SquareLaw, RoundingJoinsSmoothly) {
  const double join = std::sqrt(kRoundedHead / 50);
  const Tangent inside = square_law(50, join * (1 - 1e-9));
  EXPECT_NEAR(inside.value / kRoundedHead, 1, 1e-8);
  EXPECT_NEAR(inside.slope / (100 * join), 1, 1e-8);
}

}  // namespace
}  // namespace pipewave
