// Every device's balance and rates, in every quadrant and in every mode that it can reach.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "io/case/registry.h"
#include "models/device/openings/outflow.h"
#include "models/device/openings/resistor.h"
#include "tests/support/random_network.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

const std::string kCatalogue = R"(
nodes:
  a: {type: reservoir, head: 20, elevation: 0}
  b: {type: outlet}
  c: {}
  prism: {type: tank, area: 2, level: 1, throttle: {diameter: 0.2, loss_in: 3, loss_out: 1}}
  cone: {type: tank, level: 1, shape: {type: cone, bottom_diameter: 0, top_diameter: 3, height: 2}}
  ball: {type: tank, level: 1, shape: {type: sphere, diameter: 2}, inflow: 0.01, overflow: true}
  drum: {type: tank, level: 1, shape: {type: horizontal_cylinder, diameter: 1.5, length: 1}}
  pond: {type: tank, level: 1, volume_curve: [[0, 0], [1, 0.7], [3, 9]]}
  vessel: {type: air_vessel, gas_volume: 1, volume: 3, area: 2, level: 1, throttle: {diameter: 0.2, loss_in: 9}}
  bladder: {type: air_vessel, volume: 3, precharge: 5 m}
  dipped: {type: air_vessel, volume: 3, area: 2, vent_level: 1}
  staged: {type: air_valve, elevation: 5, inflow_curve: [[2 kPa, 0.1], [40 kPa, 0.3]], outflow_curve: [[90 kPa, 0.1]], switch_pressure: 1 m, throttled_diameter: 5 mm}
  vent: {type: air_valve, elevation: 5, inflow_diameter: 0.05, outflow_diameter: 0.01}
defaults:
  pipe: {from: a, to: b, length: 100, diameter: 0.2}
  pump: {from: a, to: b, efficiency: 0.8, rated_speed: 1450 rpm, inertia: 1, motor_torque: [[0, 2], [1.1, 0]]}
links:
  rough: {roughness: 0.1 mm, loss: 2, to: c}
  hazen: {hazen_williams: 120, to: vessel}
  manning: {manning: 0.012, to: vent}
  siphon: {type: siphon, from: a, to: b, length: 30, diameter: 0.1, manning: 0.01, crest: {elevation: 22, distance: 9}}
  valve: {type: valve, from: a, to: b, kv: 400, opening: 0.4}
  choking: {type: valve, from: a, to: dipped, kv: [[30 deg, 50], [90 deg, 400]], recovery_factor: 0.6}
  spur: {manning: 0.012, to: bladder}
  charted: {type: turbine, from: a, to: b, rated_speed: 600 rpm, inertia: 9, runner_diameter: 0.4, opening: 0.8, hill_chart: [{opening: 0.5, table: [[30, 0.1, 225], [130, 0.06, -25]]}, {opening: 1, table: [[20, 0.2, 500], [70, 0.19, 300], [125, 0.12, -25]]}]}
  unit: {type: turbine, from: a, to: b, rated: {flow: 0.1, head: 20}, rated_speed: 600 rpm, efficiency: 0.9, inertia: 9, runaway_speed: 1.7, runaway_flow: 0.7, opening: 0.8}
  slam: {type: check_valve, from: a, to: b, diameter: 0.2, loss: 2, reverse_velocity: [[4, 0.5]]}
  slow: {type: relief_valve, from: a, to: b, kv: 90, recovery_factor: 0.7, set_pressure: 9 m, full_open_pressure: 20 m, reseat_pressure: 7 m, opening_time: 1, closing_time: 4}
  disk: {type: rupture_disk, from: a, to: staged, diameter: 0.1, loss: 2, burst_pressure: 25 m}
  axial: {type: pump, duty: {flow: 0.1, head: 30}, impeller: axial, ratchet: true}
  mixed: {type: pump, duty: {flow: 0.1, head: 4}}
  orifice: {type: orifice, from: a, to: b, diameter: 0.1}
  check: {type: check_valve, from: a, to: b, diameter: 0.2, loss: 2, closing_time: 1}
  relief: {type: relief_valve, from: a, to: b, diameter: 0.1, loss: 2, set_pressure: 5 m, full_open_pressure: 20 m}
  prv: {type: pressure_reducing_valve, from: a, to: b, diameter: 0.2, setting: 10 m, stroke_time: 5}
  psv: {type: pressure_sustaining_valve, from: a, to: b, diameter: 0.2, loss: 3, setting: 10 m}
  fcv: {type: flow_control_valve, from: a, to: b, diameter: 0.2, loss: 3, setting: 0.1, stroke_time: 50}
  wide: {type: pressure_reducing_valve, from: a, to: c, diameter: 1000 in, loss: 2, setting: 10 m, stroke_time: 5}
  pbv: {type: pressure_breaker_valve, from: a, to: b, diameter: 0.2, loss: 3, setting: 2 m}
  tcv: {type: throttle_control_valve, from: a, to: b, diameter: 0.2, setting: 8}
  pcv: {type: position_control_valve, from: a, to: b, diameter: 0.2, loss: 3, setting: 0.4}
  gpv: {type: general_purpose_valve, from: a, to: b, diameter: 0.2, curve: [[0, 1], [0.1, 3], [0.2, 9]]}
  swamee: {roughness: 0.1 mm, friction_law: swamee_jain, diameter: 60}
  constant: {type: pump, power: 200 kW}
  gear: {type: displacement_pump, from: a, to: b, displacement: 1 L, rated_speed: 900 rpm, leakage: 1e-7}
  corrected: {specific_resistance: 7, low_velocity_correction: true}
  one_point: {type: pump, duty: {flow: 0.1, head: 30}, trim: 0.9}
  flat: {type: pump, curve: [[0, 50], [0.013, 49.9], [0.026, 49]]}
  short_curve: {type: pump, curve: [[0.05, 44], [0.08, 40], [0.1, 35]], interpolation: linear}
  three_points: {type: pump, curve: [[0, 40], [0.1, 30], [0.15, 20]]}
  humped: {type: pump, curve: [[0, 30], [0.03, 32], [0.1, 25], [0.15, 12]], efficiency: [[0, 0], [0.1, 0.8], [0.15, 0.6]]}
  suter: {type: pump, duty: {flow: 0.1, head: 30}, four_quadrant: [[0, 0.6, -0.7], [90, 0.7, 0.9], [225, 0.5, 0.5], [300, -0.6, -1.4], [360, 0.605, -0.7]]}
)";

// Its pressures are small, so that the heads that are tried reach a choke.
const std::string kGasCatalogue = R"(
fluid: {gas_constant: 1, heat_ratio: 1.4, temperature: 200 K, dynamic_viscosity: 1e-5}
nodes: {yard: {type: outlet}, vessel: {type: receiver, volume: 1, pressure: 1 bar, exponent: 1.3}}
links:
  vent: {type: valve, from: vessel, to: yard, kv: 400}
  fan: {type: pump, from: yard, to: vessel, duty: {flow: 0.1, head: 1 bar}, efficiency: 0.8, rated_speed: 1450 rpm, inertia: 1, motor_torque: [[0, 2], [1.1, 0]]}
)";

using Law = std::function<Dual(const Point&)>;
using Check = std::function<void(const Law&, const Point&, const Point&)>;

void expect_slopes(const Law& law, const Point& point) {
  const Dual here = law(point);
  const auto check = [&](const char* name, double slope, const auto& unknown) {
    const auto shifted = [&](double step) {
      Point moved = point;
      unknown(moved) += step;
      return law(moved).value;
    };
    constexpr double kStep = 1e-7;
    EXPECT_NEAR(slope, (shifted(kStep) - shifted(-kStep)) / (2 * kStep),
                1e-4 * std::abs(slope) + 1e-7 * (std::abs(here.value) + 100))
        << "by " << name;
  };
  check("flow", here.by_flow, [](Point& p) -> double& { return p.flow; });
  check("from", here.by_from, [](Point& p) -> double& { return p.head_from; });
  check("to", here.by_to, [](Point& p) -> double& { return p.head_to; });
  check("state 0", here.by_state[0], [](Point& p) -> double& { return p.state[0]; });
  check("state 1", here.by_state[1], [](Point& p) -> double& { return p.state[1]; });
}

/// Follows the larger change down a line between two points. That of a continuous law dies away.
void expect_no_jump(const Law& law, const Point& first, const Point& second) {
  const auto at = [&](double share) {
    const auto mix = [&](double from, double to) { return std::lerp(from, to, share); };
    return law({mix(first.flow, second.flow),
                mix(first.head_from, second.head_from),
                mix(first.head_to, second.head_to),
                {mix(first.state[0], second.state[0]), mix(first.state[1], second.state[1])}})
        .value;
  };
  constexpr int kParts = 6;
  for (int part = 0; part < kParts; ++part) {
    double low = part / double{kParts};
    double width = 1.0 / kParts;
    const double size = std::abs(at(low)) + std::abs(at(low + width));
    // The second difference finds a jump that a steep but smooth change would hide.
    const auto bend = [&](double from, double over) {
      return std::abs(at(from) - 2 * at(from + over / 2) + at(from + over));
    };
    while (width > 1e-15) {
      width /= 2;
      if (bend(low + width, width) > bend(low, width)) low += width;
    }
    ASSERT_NEAR(at(low - width), at(low + 2 * width), 1e-6 * size + 1e-4)
        << "at a flow of " << std::lerp(first.flow, second.flow, low) << " and a state of "
        << std::lerp(first.state[0], second.state[0], low);
  }
}

/// Calls `check` with each of a device's laws, and two points, in every mode that it comes to.
void sweep(const Device& prototype, const Check& check) {
  Dice dice(1);
  const std::unique_ptr<Device> device = prototype.clone();
  Point point{0, 20, 10};
  Remarks remarks;
  device->initialise(point);
  device->start(point, remarks);
  const bool rotor = device->get(Quantity::start, point).has_value();
  if (rotor) device->expect(Quantity::start, remarks);
  for (int trial = 0; trial < 200; ++trial) {
    if (rotor && trial % 50 == 49)
      device->set(trial < 100 ? Quantity::trip : Quantity::start, 0, point);
    const Point before = point;
    point = {dice.between(-0.2, 0.25),
             dice.between(-4, 30),
             dice.between(-4, 30),
             {dice.between(rotor ? -1.2 : -0.2, 1.7), dice.between(0, 1)}};
    check([&](const Point& at) { return device->balance(at); }, before, point);
    for (int state = 0; state < device->state_count(); ++state) {
      check([&](const Point& at) { return device->rate(state, at); }, before, point);
    }
    for (int guard = 0; guard < device->guard_count(); ++guard) {
      if (device->guard(guard, point) < 0) device->cross(guard, point);
    }
  }
}

void sweep_every_device(const Check& judge) {
  const Network model = lay_out(
      model_of(kCatalogue, {"analysis={type: water_hammer, duration: 1}",
                            "defaults.pipe.wave_speed=1000", "links.siphon.wave_speed=1000"}));
  std::set<std::string_view> seen;
  const auto check = [&](const auto& part) {
    SCOPED_TRACE(part.id);
    seen.insert(part.type);
    if (part.device) sweep(*part.device, judge);
  };
  for (const double exponent : {0.6, 1.5}) {
    sweep(Outflow({.span = 20, .flow = 0.1, .exponent = exponent, .capped = true}), judge);
  }
  std::ranges::for_each(model.nodes, check);
  std::ranges::for_each(model.links, check);
  const Network gas = lay_out(model_of(kGasCatalogue));
  std::ranges::for_each(gas.nodes, check);
  std::ranges::for_each(gas.links, check);
  Spout spout(2);
  Point point;
  spout.set(Quantity::setting, 0.01, point);
  sweep(spout, judge);
  for (const auto* type : io::node_types())
    EXPECT_TRUE(seen.contains(type->keys.name)) << type->keys.name;
  for (const auto* type : io::link_types())
    EXPECT_TRUE(seen.contains(type->keys.name)) << type->keys.name;
}

TEST(DeviceLaws, HaveTheSlopesOfTheirFiniteDifferences) {
  sweep_every_device([](const Law& law, const Point&, const Point& at) { expect_slopes(law, at); });
}

TEST(DeviceLaws, HaveNoJump) { sweep_every_device(expect_no_jump); }

}  // namespace
}  // namespace pipewave::testing
