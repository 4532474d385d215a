#include <gmock/gmock.h>

#include <complex>
#include <functional>
#include <numbers>

#include "solver/hammer/friction/damping.h"
#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

using Complex = std::complex<double>;
using Transform = std::function<Complex(Complex)>;
using std::numbers::pi;

/// A reservoir feeds a pipe, and the flow drawn at its far end falls along a ramp.
struct Rig {
  double length;
  double diameter;
  double wave_speed;
  double viscosity = 1e-6;
  std::string pipe;  // further keys
  double velocity;
  double cut = 1;  // the share of the flow that is stopped

  [[nodiscard]] double area() const { return pi * diameter * diameter / 4; }
  [[nodiscard]] double travel() const { return length / wave_speed; }
  [[nodiscard]] double ramp() const { return travel() / 2; }
  [[nodiscard]] double duration() const { return 20 * travel(); }
  [[nodiscard]] double joukowsky() const { return wave_speed * velocity * cut / kGravity; }

  [[nodiscard]] Simulation run(const std::string& friction, int reaches) const {
    return Simulation(fmt::format(R"(
fluid: {{density: 1000, kinematic_viscosity: {}}}
nodes: {{upper: {{type: reservoir, head: 400}}, end: {{demand: {}}}}}
links: {{main: {{from: upper, to: end, length: {}, diameter: {}, wave_speed: {}, {}}}}}
events: [{{at: 0, node: end, demand: {}, over: {}}}]
analysis: {{type: water_hammer, demands: fixed, duration: {}, time_step: {}, friction: {}}}
)",
                                  viscosity, velocity * area(), length, diameter, wave_speed, pipe,
                                  velocity * area() * (1 - cut), ramp(), duration(),
                                  travel() / reaches, friction));
  }
};

constexpr int kInstants = 200;

/// The rise of head at the end of a linear line, at kInstants even times, by the Fourier series of
/// its Laplace transform. `inertia` and `elasticity` multiply those of an ideal line.
std::vector<double> exact_rise(const Rig& rig, const Transform& inertia,
                               const Transform& elasticity) {
  constexpr int kTerms = 8000;
  const double period = 4 * rig.duration();
  std::vector<double> rise(kInstants);
  for (int k = 0; k < kTerms; ++k) {
    const Complex s(14 / period, 2 * pi * k / period);
    const Complex series = std::sqrt(inertia(s));
    const Complex shunt = std::sqrt(elasticity(s));
    const Complex ramp = (1.0 - std::exp(-s * rig.ramp())) / (s * s * rig.ramp());
    const double taper = k == 0 ? 0.5 : std::sin(pi * k / kTerms) / (pi * k / kTerms);
    Complex term = 2 * taper / period * rig.joukowsky() * ramp * series / shunt *
                   std::tanh(s * rig.travel() * series * shunt);
    const Complex turn = std::exp(s * (rig.duration() / (kInstants + 0.37)));
    for (double& value : rise) value += (term *= turn).real();
  }
  return rise;
}

/// The root mean square difference, as a share of Joukowsky's rise.
double misfit(const Rig& rig, const Simulation& run, const std::vector<double>& rise) {
  double sum = 0;
  for (int i = 0; i < kInstants; ++i) {
    const double time = (i + 1) * rig.duration() / (kInstants + 0.37);
    sum += std::pow(run.at("head", "end", time) - run.first("head", "end") - rise[i], 2);
  }
  return std::sqrt(sum / kInstants) / rig.joukowsky();
}

Complex unchanged(Complex /*s*/) { return 1; }

void expect_match(const Rig& rig, const std::vector<double>& rise, double limit) {
  const double coarse = misfit(rig, rig.run("unsteady", 50), rise);
  const double fine = misfit(rig, rig.run("unsteady", 200), rise);
  const double without = misfit(rig, rig.run("quasi_steady", 200), rise);
  expect_error("rms at 50 reaches", coarse, 4 * limit);
  expect_error("rms at 200 reaches", fine, limit);
  fmt::print("  rms with quasi-steady friction: {:.3g}\n", without);
  EXPECT_GT(without, 10 * limit);
}

TEST(Damping, ZielkeMatchesTheExactViscousLine) {
  const Rig rig{60, 0.02, 1250, 25e-6, "roughness: 0", 0.2};
  // The Navier–Stokes solution in a tube: 1/(1 − 2·I₁(κ)/κ·I₀(κ)), by a continued fraction.
  const Transform inertia = [&](Complex s) {
    const Complex kappa = rig.diameter / 2 * std::sqrt(s / rig.viscosity);
    Complex ratio = 0;
    for (int order = 30 + static_cast<int>(std::abs(kappa)); order >= 1; --order) {
      ratio = kappa / (2.0 * order + kappa * ratio);
    }
    return 1.0 / (1.0 - 2.0 * ratio / kappa);
  };
  expect_match(rig, exact_rise(rig, inertia, unchanged), 1e-3);
}

/// A small change of turbulent flow, with the weight a·exp(−b·τ)/√τ.
std::vector<double> turbulent_rise(const Rig& rig, double a, double b) {
  const auto steady_head = [&](double share) {
    Rig steady = rig;
    steady.velocity *= share;
    return steady.run("steady", 1).first("head", "end");
  };
  const double rate = (steady_head(1 - rig.cut) - steady_head(1)) * kGravity /
                      (rig.cut * rig.velocity * rig.length);
  const double viscous_time = rig.diameter * rig.diameter / (4 * rig.viscosity);
  return exact_rise(
      rig,
      [&](Complex s) { return 1.0 + rate / s + 4 * a * std::sqrt(pi / (b + s * viscous_time)); },
      unchanged);
}

TEST(Damping, VardyBrownMatchesTheLinearSmoothLine) {
  const Rig rig{250, 0.03, 1250, 1e-6, "roughness: 0", 0.5, 0.01};
  const double reynolds = 15000;
  const double b = std::pow(reynolds, std::log10(15.29 / std::pow(reynolds, 0.0567))) / 12.86;
  expect_match(rig, turbulent_rise(rig, 0.5 / std::sqrt(pi), b), 1e-3);
}

TEST(Damping, VardyBrownMatchesTheLinearRoughLine) {
  const Rig rig{200, 0.1, 1250, 1e-6, "roughness: 0.8 mm", 2, 0.01};
  const double reynolds = 2e5;
  const double a = 0.0103 * std::sqrt(reynolds) * std::pow(0.008, 0.39);
  expect_match(rig, turbulent_rise(rig, a, 0.352 * reynolds * std::pow(0.008, 0.41)), 1.5e-3);
}

TEST(Damping, SumOfExponentialsFollowsTheTurbulentWeight) {
  Medium medium;
  medium.fluid.kinematic_viscosity = 1e-6;
  const Pipe pipe({.length = 1, .diameter = 1, .friction = {Friction::Kind::roughness, 0}}, medium);
  const double b = std::pow(1e5, std::log10(15.29 / std::pow(1e5, 0.0567))) / 12.86;
  double worst = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const double step = 1e-10 * std::pow(1.25, trial);
    const auto terms = solver::convolution_terms(pipe, 0.1 * pipe.area(), step);
    // As far as B·τ = 2, which holds 95 % of the weight's integral.
    for (long age = 0; b * step * static_cast<double>(age + 1) < 2; age += 1 + age / 8) {
      const auto start = static_cast<double>(age);
      const double mean =
          (std::erf(std::sqrt(b * step * (start + 1))) - std::erf(std::sqrt(b * step * start))) /
          (2 * std::sqrt(b) * step);
      double sum = 0;
      for (const solver::Fading& term : terms) sum += term.gain * std::pow(term.keep, start);
      worst = std::max(worst, std::abs(sum / mean - 1));
    }
  }
  expect_error("largest relative error", worst, 0.01);
}

TEST(Damping, CreepMatchesTheExactViscoelasticLine) {
  const Rig rig{150,
                0.08,
                350,
                1e-6,
                "friction_factor: 0, wall: {thickness: 8 mm, anchoring: throughout, poisson: 0.4, "
                "creep: [[0.14 1/GPa, 40 ms], [6e-11, 2 s], [1.2e-10, 0.3 s]]}",
                0.6};
  const Transform elasticity = [&](Complex s) {
    const Complex creep =
        1.4e-10 / (1.0 + 0.04 * s) + 6e-11 / (1.0 + 2.0 * s) + 1.2e-10 / (1.0 + 0.3 * s);
    return 1.0 + 1000.0 * 350 * 350 * (1 - 0.4 * 0.4) * (0.08 / 0.008) * creep;
  };
  const std::vector<double> rise = exact_rise(rig, unchanged, elasticity);
  expect_error("rms at 50 reaches", misfit(rig, rig.run("steady", 50), rise), 4e-3);
  expect_error("rms at 200 reaches", misfit(rig, rig.run("steady", 200), rise), 1e-3);
}

// A front that speeds the flow up travels at a/(1 + k), and one that slows it down at a. So each
// reflection at the reservoir divides the wave by 1 + k.
TEST(Damping, BrunoneDividesEachHalfCycleByOnePlusK) {
  const Rig rig{500, 0.05, 1000, 1e-6, "friction_factor: 0", 0.4};
  const double reynolds = 2e4;
  const double k =
      std::sqrt(7.41 / std::pow(reynolds, std::log10(14.3 / std::pow(reynolds, 0.05)))) / 2;
  const Simulation run = rig.run("brunone", 200);
  const auto plateau = [&](int half) {
    return std::abs(run.at("head", "end", (2 * half + 1.25) * rig.travel()) - 400);
  };
  expect_error("relative first rise", plateau(0) / rig.joukowsky() - 1, 1e-4);
  expect_error("relative k", (std::pow(plateau(0) / plateau(8), 1.0 / 8) - 1) / k - 1, 1e-3);
}

TEST(Damping, WeightOutsideItsRangeIsWarnedOf) {
  Rig rig{200, 0.1, 1250, 1e-6, "roughness: 0.8 mm", 2, 0.01};
  EXPECT_EQ(rig.run("unsteady", 20).warnings(), "");
  rig.pipe = "roughness: 3 mm";
  EXPECT_THAT(rig.run("unsteady", 20).warnings(), ::testing::HasSubstr("Vardy"));
  rig.velocity = 0;
  EXPECT_THAT(rig.run("unsteady", 20).notes(), ::testing::HasSubstr("laminar weight"));
}

}  // namespace
}  // namespace pipewave::testing
