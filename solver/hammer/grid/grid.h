// The time step, and how each pipe fits it.
#pragma once

#include <cstddef>
#include <vector>

#include <cmath>
#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// The most of a reach's swing that explicit friction moves in a step. At a half it would stop the
/// flow, and beyond that turn it round.
inline constexpr double kMostFrictionShare = 0.4;

struct PipeFit {
  enum class Kind {
    fitted,        // whole reaches, with the wave speed adjusted to suit
    interpolated,  // whole reaches and a part of one, as a delay at the ends
    lumped,        // inertia and implicit friction between its nodes
    dormant,       // closed throughout the run
  };

  std::size_t link = 0;
  Kind kind = Kind::fitted;
  std::size_t reaches = 0;
  double wave_speed = 0;    // as used
  double lag = 0;           // the part of a step, from 0 to 1
  bool switched = false;    // whether an event changes its status
  std::size_t pieces = 1;   // if it is lumped
  bool overdamped = false;  // whether it is lumped because explicit friction could not carry it
};

struct Grid {
  double step = 0;
  std::size_t steps = 0;
  std::size_t points = 0;
  double head_range = 0;  // m: what may come to drive a flow
  Numerics numerics;
  std::vector<PipeFit> pipes;       // in the model's order
  std::vector<Element> unresolved;  // lumped pipes that an event strikes too quickly
  double step_needed = HUGE_VAL;    // by those
};

/// Throws ModelError for a grid that memory cannot hold.
[[nodiscard]] Grid make_grid(const Plant& plant, const Numerics& numerics);
/// Tells the user what was adjusted.
void report_grid(const Grid& grid, const Network& network, Journal& journal);

/// For each link, whether an event may change its status.
[[nodiscard]] std::vector<bool> switched_links(const Network& network);

}  // namespace pipewave::solver
