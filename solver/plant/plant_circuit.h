#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/newton/circuit.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// A whole plant as one Circuit. Each solve starts from the last, and the matrix is ordered once.
class PlantCircuit {
 public:
  /// The pipes have their inertia if the model's analysis gives them any.
  explicit PlantCircuit(Plant& plant);

  /// The steady state if `step` is 0, else one implicit step of incompressible flow.
  Circuit::Result solve(double step);
  [[nodiscard]] const Circuit& circuit() const { return *circuit_; }
  /// The nodes whose fixed flow no open path can carry.
  [[nodiscard]] std::vector<Element> starved() const;
  [[nodiscard]] bool is_cut_off(std::size_t node) const {
    return circuit_->is_cut_off(place_[node]);
  }

 private:
  Plant& plant_;
  std::vector<std::size_t> place_;  // of each node in the circuit
  std::optional<Circuit> circuit_;
};

}  // namespace pipewave::solver
