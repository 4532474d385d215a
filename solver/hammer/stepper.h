#pragma once

#include <cstddef>
#include <vector>

#include "solver/core/timeline.h"
#include "solver/hammer/clusters.h"
#include "solver/hammer/probes.h"

namespace pipewave::solver {

/// Takes a plant through time by the method of characteristics.
class Stepper {
 public:
  Stepper(Plant& plant, Journal& journal, const Grid& grid);

  /// Takes the next step, with the plant's present settings. Throws SolveError.
  void step();
  /// Copies a node's or link's present values into the plant.
  void show_node(std::size_t node);
  void show_link(std::size_t link);
  /// Throws SolveError if the grid holds anything but numbers.
  void check_finite() const;
  /// Ends the stepping, and completes the envelope.
  void finish();

  [[nodiscard]] std::size_t steps_taken() const { return taken_; }
  [[nodiscard]] double time() const { return static_cast<double>(taken_) * step_; }
  [[nodiscard]] const char* instruction_set() const { return kernels_.name; }
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Lattice& lattice() const { return lattice_; }
  [[nodiscard]] BoilingLog& boiling() { return boiling_; }
  [[nodiscard]] Extreme extreme(std::size_t joint) const;

 private:
  void take_in_changes(double time);

  Plant& plant_;
  double step_;
  std::size_t taken_ = 0;
  Kernels kernels_;
  BoilingLog boiling_;
  Network network_;
  Incidence incidence_;
  Slots slots_;
  Lattice lattice_;
  Junctions junctions_;
  Clusters clusters_;
  Probes probes_;
  std::vector<Extreme> fixed_extremes_;  // by node
  std::vector<std::size_t> moved_;       // fixed nodes whose new head the other buffer lacks
};

}  // namespace pipewave::solver
