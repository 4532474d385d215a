// Laboratory measurements of the later cycles.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "tests/support/simulation.h"
#include "tests/validation/figure.h"

namespace pipewave::testing {
namespace {

/// The strongest period in the gate's head, from 0.28 to 0.34 s.
double period_of(const Simulation& run) {
  const std::vector<double>& head = run.series("head", "gate");
  double best = 0;
  double strongest = 0;
  for (int trial = 0; trial <= 600; ++trial) {
    const double period = 0.28 + 1e-4 * trial;
    std::complex<double> sum;
    for (std::size_t i = 0; i < head.size(); ++i) {
      const double window = std::sin(std::numbers::pi * run.time[i] / run.time.back());
      sum += window * window * (head[i] - head[0]) *
             std::polar(1.0, 2 * std::numbers::pi * run.time[i] / period);
    }
    if (std::abs(sum) > strongest) std::tie(strongest, best) = std::pair(std::abs(sum), period);
  }
  return best;
}

// Lewandowski and Adamkowski (2024): two copper pipes in series.
TEST(Rigs, GdanskPeriods) {
  struct Measured {
    double absolute_head, litres_an_hour, wide_speed, narrow_speed, period;
  };
  for (const auto [head, flow, wide, narrow, period] :
       {Measured{26.4, 113.7, 1192, 1222, 0.3120}, Measured{51.6, 240.8, 1206, 1236, 0.3090},
        Measured{83.3, 361.1, 1211, 1242, 0.3065}, Measured{119.0, 530.1, 1221, 1251, 0.3043}}) {
    const std::string rig = fmt::format(R"(
fluid: {{name: water, temperature: 23 degC}}
defaults: {{pipe: {{roughness: 0.0015 mm}}}}
nodes: {{tank: {{type: reservoir, head: {}, elevation: 0}}, step: {{}}, gate: {{}}, drain: {{type: reservoir, head: 0}}}}
links:
  wide: {{from: tank, to: step, length: 49.3, diameter: 20 mm, wave_speed: {}}}
  narrow: {{from: step, to: gate, length: 58.9, diameter: 16 mm, wave_speed: {}}}
  valve: {{type: valve, from: gate, to: drain, initial_flow: {} L/h}}
events: [{{at: 0, link: valve, opening: 0, over: 2 ms}}]
analysis: {{type: water_hammer, duration: 3, time_step: 0.25 ms, wave_speed_tolerance: 0}}
output: {{interval: 4 ms}}
)",
                                        head - 10.35, wide, narrow, flow);
    expect_error("relative period", period_of(Simulation(rig)) / period - 1, 0.006);
    expect_error("with unsteady friction",
                 period_of(Simulation(rig, {"analysis.friction=unsteady"})) / period - 1, 0.03);
  }
}

struct Pulse {
  double time = 0;
  double pressure = 0;  // absolute, in kPa, at its peak
};

/// The first whose front comes after this time.
Pulse pulse_after(const Simulation& run, double start) {
  const std::vector<double>& pressure = run.series("pressure", "valve");
  auto row = static_cast<std::size_t>(std::ranges::lower_bound(run.time, start) - run.time.begin());
  while (pressure.at(row) < 1e6) ++row;
  Pulse pulse{run.time[row]};
  for (; run.time.at(row) < pulse.time + 0.1; ++row)
    pulse.pressure = std::max(pulse.pressure, pressure[row] / 1e3 + 101.3);
  return pulse;
}

// Bergant and Simpson (1999) at 1.4 m/s, as He, Li and Guo (2025) print it.
TEST(Rigs, AdelaideLaterPeaks) {
  const std::string rig = R"(
fluid: water
nodes: {tank: {type: reservoir, head: 22, elevation: 0}, valve: {elevation: 2.08}, receiver: {type: reservoir, head: 12.08}}
links:
  pipe: {from: tank, to: valve, length: 37.23, diameter: 22.1 mm, roughness: 0.0015 mm, wave_speed: 1319}
  ball: {type: valve, from: valve, to: receiver, initial_flow: 0.537035 L/s}
events: [{at: 0, link: ball, opening: 0, over: 9 ms}]
analysis: {type: water_hammer, duration: 0.9, time_step: 0.4410301 ms}
)";
  constexpr std::array kMeasured{Pulse{0, 2102}, Pulse{0.383, 2035}, Pulse{0.725, 1856}};
  const Simulation faithful(rig, {"analysis.friction=unsteady", "analysis.cavitation=gas"});
  const Simulation usual(rig);
  for (const Simulation* run : {&faithful, &usual}) {
    for (const Pulse measured : kMeasured) {
      const Pulse found = pulse_after(*run, measured.time - 0.1);
      expect_error("relative peak", found.pressure / measured.pressure - 1, 0.15);
      if (measured.time > 0) expect_error("collapse, s", found.time - measured.time, 0.045);
    }
  }
}

}  // namespace
}  // namespace pipewave::testing
