#pragma once

#include <random>
#include <string>

namespace pipewave::testing {

/// Seeded choices that are the same with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high);
  /// Evenly spread in the logarithm.
  double scale(double low, double high);
  int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
  bool chance(double share) { return between(0, 1) < share; }

 private:
  std::mt19937 engine_;
};

/// How many seeds a property test tries. PIPEWAVE_SEEDS asks for a longer search.
[[nodiscard]] unsigned seeds(unsigned usual);

struct NetworkStyle {
  int junctions = 12;
  double short_share = 0.15;     // of the pipes: those under 30 m
  double check_valve_share = 0;  // of the pipes that close loops
  bool events = true;
  bool reversed = false;     // every link drawn the other way
  std::string prefix = "n";  // of the nodes' ids
};

/// The nodes, links and events of a looped network: two reservoirs, pipes of every friction law
/// from a fraction of a metre to kilometres long, valves, demands and leaks.
[[nodiscard]] std::string random_network(unsigned seed, const NetworkStyle& style = {});

}  // namespace pipewave::testing
