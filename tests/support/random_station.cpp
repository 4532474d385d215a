#include "tests/support/random_station.h"

#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "tests/support/random_network.h"

namespace pipewave::testing {
namespace {

class StationWriter {
 public:
  StationWriter(unsigned seed, const StationStyle& style)
      : dice_(seed),
        fittings_(~seed),
        style_(style),
        flow_(dice_.scale(0.005, 1)),
        lift_(dice_.scale(12, 150)),
        bore_(std::sqrt(flow_ / dice_.between(0.5, 1.6))) {}

  std::string write() {
    nodes_ = fmt::format(
        "  sump: {{type: reservoir, head: 3, elevation: 0}}\n"
        "  top: {{type: reservoir, head: {}, elevation: {}}}\n",
        lift_, lift_ - 3);
    add_pumps();
    add_main();
    add_protection();
    add_events();
    const char* cavitation = dice_.chance(0.25) ? "gas" : "vapour";
    return fmt::format(
        "nodes:\n{}links:\n{}controllers:\n{}events:\n{}analysis: {{type: water_hammer, duration: "
        "16, "
        "time_step: 0.02, cavitation: {}}}\n",
        nodes_, links_, controllers(), style_.events ? events_ : "", cavitation);
  }

 private:
  std::string pipe(double length) {
    return fmt::format("length: {}, diameter: {}, wave_speed: {}, roughness: 0.1 mm", length, bore_,
                       dice_.between(400, 1200));
  }

  std::string curve(double q, double h) {
    switch (dice_.below(4)) {
      case 0:
        return fmt::format("duty: {{flow: {}, head: {}}}", q, h);
      case 1:
        return fmt::format("curve: [[0, {}], [{}, {}], [{}, {}]]", h * dice_.between(1.15, 1.7), q,
                           h, 1.6 * q, 0.45 * h);
      case 2:
        return fmt::format("curve: [[0, {}], [{}, {}], [{}, {}], [{}, {}]]", 1.18 * h, 0.35 * q,
                           1.22 * h, q, h, 1.5 * q, 0.6 * h);
      default:
        return fmt::format("curve: [[{}, {}], [{}, {}], [{}, {}]], interpolation: linear", 0.4 * q,
                           1.25 * h, q, h, 1.3 * q, 0.75 * h);
    }
  }

  std::string lag() {
    const double size = dice_.scale(0.01, 2);
    return dice_.chance(0.5) ? fmt::format("closing_time: {}", size)
                             : fmt::format("reverse_velocity: [[10, {}]]", size);
  }

  void add_pumps() {
    const int count = 1 + dice_.below(3);
    const bool series = count > 1 && dice_.chance(0.3);
    std::string suction = "sump";
    if (dice_.chance(0.5)) {
      nodes_ += "  eye: {}\n";
      links_ += fmt::format("  suction: {{from: sump, to: eye, {}}}\n", pipe(dice_.scale(2, 60)));
      suction = "eye";
    }
    for (int i = 0; i < count; ++i) {
      const std::string& id = pumps_.emplace_back(fmt::format("pump{}", i));
      const std::string from = series && i > 0 ? fmt::format("stage{}", i) : suction;
      std::string to = series && i + 1 < count ? fmt::format("stage{}", i + 1) : "header";
      if (to != "header") nodes_ += fmt::format("  {}: {{}}\n", to);
      const int guard = dice_.below(5);
      if (guard >= 3) {
        nodes_ += fmt::format("  flange{}: {{}}\n", i);
        links_ += fmt::format(
            "  check{0}: {{type: check_valve, from: flange{0}, to: {1}, diameter: {2}, loss: 1.5, "
            "{3}}}\n",
            i, to, bore_, guard == 3 ? "closing_time: 0" : lag());
        to = fmt::format("flange{}", i);
      }
      const double flow = series ? flow_ : flow_ / count;
      const double head = style_.nudge * (1.15 * lift_ + 5) / (series ? count : 1);
      const std::string law = curve(flow, head);
      const double inertia = style_.nudge * flow * head * dice_.scale(0.05, 5);
      links_ += fmt::format(
          "  {}: {{type: pump, from: {}, to: {}, {}, efficiency: 0.8, rated_speed: 1450 rpm, "
          "inertia: {}, check_valve: {}, ratchet: {}}}\n",
          id, from, to, law, inertia, guard < 2, dice_.chance(0.3));
    }
  }

  std::string throttle() {
    if (dice_.chance(0.4)) return "";
    const double loss_in = dice_.scale(0.5, 200);
    return fmt::format(", throttle: {{diameter: {}, loss_in: {}, loss_out: 1}}", bore_ / 2,
                       loss_in);
  }

  std::string device(double elevation) {
    switch (dice_.below(9)) {
      case 6:
        return fmt::format(", type: air_vessel, volume: {}, precharge: {} m",
                           flow_ * dice_.scale(0.1, 30), 0.6 * (lift_ - elevation));
      case 7: {
        const double area = flow_ * dice_.scale(1, 10);
        return fmt::format(", type: air_vessel, volume: {}, area: {}, vent_level: 1.5{}", 3 * area,
                           area, throttle());
      }
      case 8:
        return fmt::format(
            ", type: air_valve, inflow_curve: [[5 kPa, {0}], [50 kPa, {1}]], outflow_curve: [[50 "
            "kPa, {0}]], switch_pressure: 1 m, throttled_diameter: {2}",
            flow_, 3 * flow_, bore_ * dice_.scale(0.005, 0.05));
      case 0: {
        const double gas = flow_ * dice_.scale(0.01, 20);
        const double volume = gas * dice_.between(1.2, 5);
        return fmt::format(", type: air_vessel, gas_volume: {}, volume: {}{}", gas, volume,
                           throttle());
      }
      case 1:
      case 2: {
        const double inlet = bore_ * dice_.scale(0.03, 0.5);
        return fmt::format(", type: air_valve, inflow_diameter: {}, outflow_diameter: {}", inlet,
                           inlet * dice_.scale(0.02, 1));
      }
      case 3: {
        const double area = flow_ * dice_.scale(0.3, 30);
        if (dice_.chance(0.5)) return fmt::format(", type: tank, area: {}{}", area, throttle());
        return fmt::format(", type: tank, area: {}, one_way: true, level: {}{}", area,
                           0.1 * (lift_ - elevation), throttle());
      }
      default:
        return "";
    }
  }

  void add_main() {
    nodes_ += fmt::format("  header: {{elevation: 0{}}}\n", device(0));
    std::string from = "header";
    const int count = 1 + dice_.below(3);
    for (int i = 0; i < count; ++i) {
      const double elevation = lift_ * dice_.between(0.1, 0.85);
      const std::string to = fmt::format("knee{}", i);
      nodes_ += fmt::format("  {}: {{elevation: {}{}}}\n", to, elevation, device(elevation));
      const double length =
          i > 0 && dice_.chance(0.15) ? dice_.scale(1, 10) : dice_.scale(100, 1200);
      const double crest = lift_ * dice_.between(0, 0.8);
      links_ += fmt::format("  main{}: {{from: {}, to: {}, {}, profile: [[{}, {}]]}}\n", i, from,
                            to, pipe(length), length / 2, crest);
      from = to;
    }
    links_ += fmt::format("  gate: {{from: {}, to: top, {}}}\n", from, gate());
  }

  std::string gate() {
    const double kv = 3600 * flow_ * std::sqrt(10 / 0.3);
    const std::string rotor =
        fmt::format("type: turbine, rated_speed: 600 rpm, inertia: {}", 20 * flow_);
    switch (fittings_.below(8)) {
      case 0:
        return fmt::format("type: valve, kv: [[30 deg, {}], [90 deg, {}]], recovery_factor: 0.55",
                           kv / 8, kv);
      case 1:
        gate_turns_ = true;
        return fmt::format(
            "{}, rated: {{flow: {}, head: 2}}, efficiency: 0.8, runaway_speed: 1.8, runaway_flow: "
            "0.8",
            rotor, flow_);
      case 2:
        gate_turns_ = true;
        return fmt::format(
            "{0}, runner_diameter: 0.2, hill_chart: [{{opening: 1, table: [[20, {1}, {2}], [90, "
            "{1}, {3}], [160, {4}, 0]]}}]",
            rotor, 17 * flow_, 3e4 * flow_, 1.5e4 * flow_, 15 * flow_);
      default:
        return fmt::format("type: valve, diameter: {}, loss: 4", bore_);
    }
  }

  std::string controllers() {
    if (!fittings_.chance(0.25)) return "";
    const bool by_flow = fittings_.chance(0.5);
    return fmt::format(
        "  hold: {{measure: {{{}}}, link: {}, drives: speed, gain: {}, integral_time: 3, between: "
        "[0.9, 1.1]}}\n",
        by_flow ? fmt::format("link: main0, flow: {}", 0.95 * flow_)
                : fmt::format("node: header, head: {}", 1.05 * lift_ + 1),
        pumps_.back(), fittings_.scale(0.02, 2) / (by_flow ? flow_ : lift_));
  }

  void add_protection() {
    if (dice_.chance(0.3)) {
      const double set = dice_.between(1.25, 1.8) * (1.15 * lift_ + 8);
      const std::string travel =
          dice_.chance(0.5)
              ? ""
              : fmt::format(", opening_time: 0.2, closing_time: 2, reseat_pressure: {} m",
                            0.9 * set);
      links_ += fmt::format(
          "  relief: {{type: relief_valve, from: header, to: {}, diameter: {}, loss: 2, "
          "set_pressure: {} m, full_open_pressure: {} m{}}}\n",
          nodes_.find("eye") == std::string::npos ? "sump" : "eye", bore_ / 2, set,
          set * dice_.between(1.02, 1.3), travel);
    }
    if (dice_.chance(0.2)) {
      links_ += fmt::format(
          "  disk: {{type: rupture_disk, from: header, to: sump, diameter: {}, loss: 2.6, "
          "burst_pressure: {} m}}\n",
          bore_ / 3, 1.6 * (1.15 * lift_ + 8));
    }
    if (dice_.chance(0.2)) links_ += "  bypass: {type: check_valve, from: sump, to: header}\n";
  }

  void add_events() {
    const int kind = dice_.below(3);
    for (const std::string& pump : pumps_) {
      if (kind > 0 && (pump == pumps_[0] || dice_.chance(0.7))) {
        events_ += fmt::format("  - {{at: 0.2, link: {}, action: trip}}\n", pump);
      }
    }
    if (gate_turns_) events_ += "  - {at: 0.3, link: gate, action: trip}\n";
    if (kind < 2) {
      events_ += fmt::format("  - {{at: 0.5, link: gate, opening: 0, over: {}}}\n",
                             style_.nudge * dice_.scale(0.1, 10));
    }
  }

  Dice dice_;
  Dice fittings_;  // for the gate and the controller
  bool gate_turns_ = false;
  StationStyle style_;
  double flow_;
  double lift_;
  double bore_;
  std::string nodes_;
  std::string links_;
  std::string events_;
  std::vector<std::string> pumps_;
};

}  // namespace

std::string random_station(unsigned seed, const StationStyle& style) {
  return StationWriter(seed, style).write();
}

}  // namespace pipewave::testing
