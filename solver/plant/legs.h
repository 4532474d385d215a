// The liquid pushes a straight leg with −ρ·d/dt ∫Q dx. By its momentum, that is ρ·g·A times the
// rise of head along the leg, less what friction takes.
#pragma once

#include <optional>
#include <vector>

#include "solver/plant/plant.h"

namespace pipewave::solver {

class Legs {
 public:
  /// The plant must be in its starting state.
  explicit Legs(const Plant& plant);

  /// Appends the present force on each leg.
  void read(std::vector<double>& forces) const;

 private:
  /// A loss that stays a square law about the first flow.
  struct Frozen {
    double resistance = 0;
    double offset = 0;
  };

  const Plant& plant_;
  std::vector<std::optional<Frozen>> frozen_;  // by part
};

}  // namespace pipewave::solver
