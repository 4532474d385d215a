#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "solver/hammer/stepper.h"

namespace pipewave::solver {

/// Takes frames of the heads along the pipes, for the report's moving line. A network of very many
/// pipes has none; the heads at its nodes serve.
class Film {
 public:
  Film(const Network& network, const Grid& grid, const Stepper& stepper, bool wanted);

  /// Takes a frame if one is due.
  void follow() {
    if (stepper_.steps_taken() == next_) shoot();
  }
  [[nodiscard]] Frames frames() && { return std::move(frames_); }

 private:
  struct Spot {
    std::size_t line = kDatum;  // if it is an inner point
    std::size_t index = 0;      // of that point, or else of a joint
  };

  void shoot();

  const Stepper& stepper_;
  std::vector<Spot> spots_;
  Frames frames_;
  std::size_t stride_ = 0;
  std::size_t next_ = 0;
};

}  // namespace pipewave::solver
