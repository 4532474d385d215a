#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "solver/period/tanks.h"

namespace pipewave::solver {

class Rules {
 public:
  Rules(const Plant& plant, const Tanks& tanks);

  /// The actions that the rules ask for after the `elapsed` seconds up to `time`, and that would
  /// change something. A link follows the rule of highest priority, then the earliest. Time must
  /// not go back.
  [[nodiscard]] std::vector<Action> due_actions(double time, double elapsed);

 private:
  const Plant& plant_;
  const Tanks& tanks_;
  // A rule that the time alone rules out sleeps until that may change.
  std::set<std::size_t> awake_;
  std::multimap<double, std::size_t> asleep_;
};

}  // namespace pipewave::solver
