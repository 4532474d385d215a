// Friction is explicit, so a reach must not lose much of the swing that it carries in one step.
//
// The extreme heads at a line's ends bound that share. But they seldom come at the same time, and
// in a short line with a large loss the bound is far too high. The flow of such a line is watched.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/hammer/nodes/junctions.h"

namespace pipewave::solver {

class FrictionWatch {
 public:
  FrictionWatch(const LineNetwork& graph, const Districts& districts, const Slots& slots,
                const PackedGrid& packed);

  /// Must see every step, once the district's joints are solved.
  void read(std::size_t district, const double* values);
  /// `head_range` is the largest difference between extreme heads at the line's two ends.
  [[nodiscard]] bool is_too_strong(std::size_t line, double head_range) const;

 private:
  struct End {
    std::size_t line = 0;
    std::size_t slot = 0;
    std::size_t arrival = 0;
    double largest_swing = 0;
  };

  const LineNetwork& graph_;
  const Districts& districts_;
  std::vector<std::vector<End>> ends_;  // by district, in the order of their lines
};

}  // namespace pipewave::solver
