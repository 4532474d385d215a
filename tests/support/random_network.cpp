#include "tests/support/random_network.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <utility>

namespace pipewave::testing {
namespace {

std::string random_pipe(Dice& dice, double short_share) {
  const double length = dice.chance(short_share) ? dice.scale(0.3, 30) : dice.scale(60, 3000);
  const double diameter = dice.between(0.15, 0.5);
  const double wave_speed = dice.between(400, 1300);
  const double loss = dice.chance(0.3) ? dice.between(0, 5) : 0;
  const double share = dice.between(0.5, 1.5);
  const std::string laws[] = {fmt::format("roughness: {}", 2e-4 * share),
                              fmt::format("friction_factor: {}", 0.02 * share),
                              fmt::format("hazen_williams: {}", 80 + 40 * share),
                              fmt::format("manning: {}", 0.012 * share)};
  return fmt::format("length: {}, diameter: {}, wave_speed: {}, loss: {}, {}", length, diameter,
                     wave_speed, loss, laws[dice.below(4)]);
}

}  // namespace

unsigned seeds(unsigned usual) {
  const char* wanted = std::getenv("PIPEWAVE_SEEDS");
  return wanted != nullptr ? std::stoul(wanted) : usual;
}

double Dice::between(double low, double high) {
  return low + (high - low) * static_cast<double>(engine_()) / 4294967296.0;
}

double Dice::scale(double low, double high) {
  return std::exp(between(std::log(low), std::log(high)));
}

std::string random_network(unsigned seed, const NetworkStyle& style) {
  Dice dice(seed);
  const auto node = [&](int index) { return style.prefix + std::to_string(index); };
  const int count = style.junctions + 2;
  std::string nodes = "nodes:\n";
  std::string links = "links:\n";
  std::string events =
      fmt::format("events:\n  - {{at: 0.2, node: {}, head: 95, over: 1}}\n", node(0));
  for (int i = 0; i < count; ++i) {
    if (i < 2) {
      nodes += fmt::format("  {}: {{type: reservoir, head: {}}}\n", node(i), dice.between(70, 90));
      continue;
    }
    const double elevation = dice.between(0, 30);
    const double demand = dice.chance(0.6) ? dice.between(-0.002, 0.012) : 0;
    nodes += fmt::format("  {}: {{elevation: {}, demand: {}, leak: {}}}\n", node(i), elevation,
                         demand, dice.chance(0.2) ? 1e-4 : 0);
    if (dice.chance(0.2)) {
      const char* key = dice.chance(0.5) ? "leak: 30 cm2" : "demand: 0";
      events += fmt::format("  - {{at: {}, node: {}, {}, over: 0.2}}\n", dice.between(0, 1),
                            node(i), key);
    }
  }
  // A tree keeps every node supplied; the further links close loops, and may shut.
  for (int i = 1; i < count + style.junctions / 2; ++i) {
    const bool tree = i < count;
    int to = tree ? i : 2 + dice.below(style.junctions);
    int from = dice.below(to);
    if (style.reversed) std::swap(from, to);
    const bool valve = i > 1 && dice.chance(0.2);
    std::string body =
        valve ? fmt::format("type: valve, diameter: 0.2, loss: {}", dice.scale(0.5, 100))
              : random_pipe(dice, style.short_share);
    if (style.check_valve_share > 0 && !tree && !valve && dice.chance(style.check_valve_share)) {
      body += ", check_valve: true";
    }
    const bool closed = !tree && dice.chance(0.2);
    links += fmt::format("  l{}: {{from: {}, to: {}, status: {}, {}}}\n", i, node(from), node(to),
                         closed ? "closed" : "open", body);
    if (valve) {
      events += fmt::format("  - {{at: {}, link: l{}, opening: {}, over: 0.5}}\n",
                            dice.between(0, 1), i, tree ? 0.2 : 0);
    } else if (!tree && dice.chance(0.3)) {
      events +=
          fmt::format("  - {{at: 0.7, link: l{}, status: {}}}\n", i, closed ? "open" : "closed");
    }
  }
  return nodes + links + (style.events ? events : "");
}

}  // namespace pipewave::testing
