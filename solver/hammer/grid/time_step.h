// How the time step is chosen, when the case gives none.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/hammer/grid/stubs.h"

namespace pipewave::solver {

/// A misfit below this share is rounding in the input, and no adjustment.
inline constexpr double kExactFit = 1e-6;

/// A pipe, as a wave crosses it.
struct Passage {
  double travel;   // s
  double length;   // m
  double damping;  // 1/s: the rate at which friction would slow the initial flow
  std::size_t link;
  double weight = length;  // of its misfit
};

/// A step of up to a third more than `least`, which the pipes fit well.
[[nodiscard]] double fitting_step(const Network& network, double least);

[[nodiscard]] double choose_step(const Plant& plant, std::vector<Passage> passages,
                                 const std::vector<Stub>& stubs);

}  // namespace pipewave::solver
