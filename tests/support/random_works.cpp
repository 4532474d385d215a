#include "tests/support/random_works.h"

#include <fmt/format.h>

#include <vector>

#include "tests/support/random_network.h"

namespace pipewave::testing {
namespace {

constexpr double kDuration = 3000;

class WorksWriter {
 public:
  WorksWriter(unsigned seed, bool sealed) : dice_(seed), sealed_(sealed) {}

  std::string write() {
    const int count = 2 + dice_.below(4);
    for (int i = 0; i < count; ++i) add_tank();
    for (int i = 1; i < count; ++i) join(i, dice_.below(i));
    for (int extra = dice_.below(3); extra > 0; --extra) {
      const int from = dice_.below(count);
      join(from, (from + 1 + dice_.below(count - 1)) % count);
    }
    if (!sealed_) {
      nodes_ += "  air: {type: outlet, elevation: -1}\n";
      links_ += fmt::format("  drain: {{from: t0, to: air, {}}}\n", pipe());
    }
    const int kind = dice_.below(4);
    return fmt::format(
        "nodes:\n{}links:\n{}events:\n{}analysis: {{type: rigid_column, duration: {}, {}}}\n",
        nodes_, links_, events_, kDuration,
        kind == 0 ? "inertia: false" : (kind == 1 ? "start: rest" : "start: steady"));
  }

 private:
  std::string shape() {
    switch (dice_.below(5)) {
      case 0:
        return fmt::format("shape: {{type: cone, bottom_diameter: {}, top_diameter: 3, height: 3}}",
                           dice_.below(2));
      case 1:
        return "shape: {type: sphere, diameter: 3}";
      case 2:
        return "shape: {type: horizontal_cylinder, diameter: 3, length: 4}";
      case 3:
        return "volume_curve: [[0, 0], [1, 2], [3, 20]]";
      default:
        return fmt::format("area: {}, max_level: 3", dice_.scale(0.5, 20));
    }
  }

  void add_tank() {
    floors_.push_back(dice_.between(0, 4));
    const double level = dice_.chance(0.15) ? 3 * dice_.below(2) : dice_.between(0.1, 2.9);
    std::string feed;
    if (!sealed_) {
      const double inflow = dice_.chance(0.5) ? dice_.scale(1e-3, 2e-2) : 0;
      feed = fmt::format(", inflow: {}, overflow: {}", inflow, dice_.chance(0.5));
    }
    nodes_ += fmt::format("  t{}: {{type: tank, elevation: {}, level: {}, {}{}}}\n",
                          floors_.size() - 1, floors_.back(), level, shape(), feed);
  }

  std::string pipe() {
    const double length = dice_.scale(12, 400);
    const double diameter = dice_.scale(0.04, 0.2);
    return fmt::format("length: {}, diameter: {}, loss: 2, {}", length, diameter,
                       dice_.chance(0.5) ? "roughness: 0.1 mm" : "hazen_williams: 120");
  }

  /// A device from the first tank, then a pipe to the second; or one link alone.
  void join(int from, int to) {
    const std::string id = fmt::format("l{}", link_count_++);
    const int kind = dice_.below(8);
    const auto add = [&](const std::string& end, const std::string& keys) {
      links_ += fmt::format("  {}: {{from: t{}, to: {}, {}}}\n", id, from, end, keys);
    };
    const std::string last = fmt::format("t{}", to);
    if (kind == 0)
      return add(last, fmt::format("type: orifice, diameter: {}", dice_.scale(0.02, 0.1)));
    if (kind == 1) return add(last, pipe() + (dice_.chance(0.3) ? ", check_valve: true" : ""));
    if (kind <= 3) {
      const double crest = floors_[from] + dice_.between(1.5, 4);
      const bool primed = dice_.chance(0.6);
      return add(
          last,
          fmt::format(
              "type: siphon, {}, inlet: {}, primed: {}, crest: {{elevation: {}, distance: 6}}",
              pipe(), floors_[from] + 0.3, primed, crest));
    }
    const bool vessel = kind > 5 && dice_.chance(0.25);
    nodes_ += fmt::format("  n{}: {{{}}}\n", id,
                          vessel ? "type: air_vessel, gas_volume: 0.3, volume: 1" : "");
    links_ += fmt::format("  {0}p: {{from: n{0}, to: {1}, {2}}}\n", id, last, pipe());
    if (kind == 4) {
      add("n" + id, "type: valve, diameter: 0.1, loss: 5");
      for (const int opening : {0, 1}) {
        const double over = dice_.chance(0.3) ? 0 : dice_.scale(1, 100);
        events_ += fmt::format("  - {{at: {}, link: {}, opening: {}, over: {}}}\n",
                               dice_.between(0, kDuration / 2) * (1 + opening), id, opening, over);
      }
    } else if (kind == 5) {
      add("n" + id, fmt::format("type: check_valve, diameter: 0.1, loss: 2, closing_time: {}",
                                dice_.below(2)));
    } else {
      add("n" + id, fmt::format("type: pump, duty: {{flow: {}, head: 12}}, speed: 0, efficiency: "
                                "0.7, rated_speed: 1450 rpm, "
                                "inertia: 0.1, motor_torque: [[0, 2], [0.9, 2], [1.04, 0]]",
                                dice_.scale(0.005, 0.05)));
      switch_pump(id, from);
    }
  }

  void switch_pump(const std::string& id, int well) {
    const int way = dice_.below(3);
    const auto change = [&](int speed) {
      if (way == 0) return std::string(speed == 1 ? "action: start" : "action: trip");
      return fmt::format("speed: {}, over: {}", speed, way == 1 ? 0 : 10);
    };
    events_ += fmt::format("  - {{when: {{node: t{}, level_above: 1.6}}, link: {}, {}}}\n", well,
                           id, change(1));
    if (dice_.chance(0.9)) {
      events_ += fmt::format("  - {{when: {{node: t{}, level_below: 0.7}}, link: {}, {}}}\n", well,
                             id, change(0));
    }
  }

  Dice dice_;
  bool sealed_;
  int link_count_ = 0;
  std::vector<double> floors_;
  std::string nodes_;
  std::string links_;
  std::string events_;
};

}  // namespace

std::string random_works(unsigned seed, bool sealed) { return WorksWriter(seed, sealed).write(); }

}  // namespace pipewave::testing
