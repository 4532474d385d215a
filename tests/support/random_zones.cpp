#include "tests/support/random_zones.h"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "tests/support/random_network.h"

namespace pipewave::testing {
namespace {

class Zones {
 public:
  Zones(unsigned seed, bool events) : dice_(seed), eventful_(events) {
    nodes_ = fmt::format("  n0: {{type: reservoir, head: {:.3g}}}\n", dice_.between(50, 90));
    for (int count = 3 + dice_.below(7); count > 0; --count) {
      const int parent = std::max(0, size_ - 1 - dice_.below(2));
      const int node = add_node();
      if (dice_.chance(0.5)) {
        add_pipe(parent, node);
      } else {
        add_device(parent, node);
      }
    }
    if (dice_.chance(0.5)) {
      nodes_ +=
          fmt::format("  n{}: {{type: reservoir, head: {:.3g}}}\n", size_, dice_.between(20, 70));
      add_pipe(size_ - 1, size_);
    }
    for (int loops = dice_.below(3); loops > 0; --loops) {
      const int from = dice_.below(size_ - 1);
      add_pipe(from, from + 1 + dice_.below(size_ - 1 - from), dice_.chance(0.3) && has_pipe_);
    }
  }

  [[nodiscard]] std::string text() const {
    return "nodes:\n" + nodes_ + "links:\n" + links_ +
           (eventful_ && !events_.empty() ? "events:\n" + events_ : "");
  }

 private:
  int add_node() {
    std::string keys = fmt::format("elevation: {:.3g}", dice_.between(0, 10));
    if (dice_.chance(0.5)) {
      const double demand = dice_.scale(1e-4, 0.02);
      keys += fmt::format(", demand: {:.3g}", demand);
      if (dice_.chance(0.3)) {
        ramp(fmt::format("node: n{}, demand: {:.3g}", size_, dice_.below(3) * 1.5 * demand));
      }
    }
    if (dice_.chance(0.12)) {
      keys += fmt::format(", type: air_vessel, gas_volume: {:.3g}", dice_.scale(0.1, 5));
    } else if (dice_.chance(0.06)) {
      keys += fmt::format(", type: tank, diameter: {:.3g}", dice_.scale(0.5, 10));
    }
    nodes_ += fmt::format("  n{}: {{{}}}\n", size_, keys);
    return size_++;
  }

  void add_link(int from, int to, const std::string& keys) {
    links_ += fmt::format("  l{}: {{from: n{}, to: n{}, {}}}\n", link_count_++, from, to, keys);
  }

  void add_pipe(int from, int to, bool hair = false) {
    has_pipe_ = true;
    const double length = dice_.scale(20, 1500);
    const double bore = hair ? dice_.scale(1e-7, 1e-3) : dice_.between(0.15, 0.3);
    add_link(from, to,
             fmt::format("length: {:.3g}, diameter: {:.3g}, hazen_williams: 120, wave_speed: 1000, "
                         "check_valve: {}",
                         length, bore, dice_.chance(0.1)));
  }

  void ramp(const std::string& change) {
    const double at = dice_.between(0.5, 5);
    events_ +=
        fmt::format("  - {{at: {:.3g}, {}, over: {:.3g}}}\n", at, change, dice_.scale(1, 30));
  }

  void add_device(int from, int to) {
    const std::string link = fmt::format("link: l{}", link_count_);
    if (dice_.chance(0.25)) return add_link(from, to, pump(link));
    if (dice_.chance(0.2)) {
      const int opening = dice_.below(2);
      ramp(fmt::format("{}, opening: {}", link, 1 - opening));
      return add_link(from, to,
                      fmt::format("type: valve, diameter: 0.2, loss: 2, opening: {}", opening));
    }
    add_link(from, to, regulator(link));
  }

  std::string pump(const std::string& link) {
    const double power = dice_.scale(500, 2e4);
    const std::array laws{fmt::format("power: {:.3g}", power),
                          std::string("curve: [[0, 30], [0.015, 29.5], [0.03, 20]]"),
                          std::string("curve: [[0, 28], [0.01, 30], [0.02, 27], [0.04, 12]]")};
    // On the rising part of a humped curve a pump may well surge by itself.
    std::string keys = "type: pump, " + laws.at(dice_.below(eventful_ ? 3 : 2));
    if (dice_.chance(0.3)) {
      ramp(link + ", speed: 1");
      return keys + ", speed: 0";
    }
    events_ += "  - {at: 1, " + link + ", action: trip}\n";
    return keys;
  }

  std::string regulator(const std::string& link) {
    constexpr std::array kTypes{"pressure_reducing_valve", "pressure_sustaining_valve",
                                "flow_control_valve"};
    const int kind = dice_.below(3);
    const auto setting = [&] {
      return kind == 2 ? fmt::format("setting: {:.3g}", dice_.scale(1e-3, 0.05))
                       : fmt::format("setting: {:.3g} m", dice_.between(15, 70));
    };
    std::string keys = fmt::format("type: {}, {}", kTypes.at(kind), setting());
    keys += dice_.chance(0.25) ? ", diameter: 1000 in" : ", diameter: 0.2";
    if (dice_.chance(0.6)) keys += ", loss: 3";
    if (dice_.chance(0.5)) keys += fmt::format(", stroke_time: {:.3g}", dice_.scale(2, 60));
    if (dice_.chance(0.4)) ramp(link + ", " + (dice_.chance(0.8) ? setting() : "opening: 0"));
    return keys;
  }

  Dice dice_;
  bool eventful_;
  bool has_pipe_ = false;
  std::string nodes_, links_, events_;
  int size_ = 1;
  int link_count_ = 0;
};

}  // namespace

std::string random_zones(unsigned seed, bool events) { return Zones(seed, events).text(); }

}  // namespace pipewave::testing
