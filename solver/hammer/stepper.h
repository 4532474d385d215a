#pragma once

#include <cstddef>
#include <vector>

#include "solver/hammer/friction_watch.h"
#include "solver/hammer/nodes/air_pockets.h"
#include "solver/hammer/nodes/clusters.h"
#include "solver/hammer/probes.h"
#include "solver/run/timeline.h"

namespace pipewave::solver {

/// Takes a plant through time by the method of characteristics.
class Stepper {
 public:
  Stepper(Plant& plant, Journal& journal, const Grid& grid, const DistrictOptions& options = {},
          const ThreadOptions& workers = {});

  /// Takes the next step, with the plant's present settings. Districts other than the first may
  /// follow later. Throws SolveError.
  void step();
  /// Copies a node's or link's present values into the plant. Throws SolveError.
  void show_node(std::size_t node);
  void show_link(std::size_t link);
  /// Throws SolveError if the grid holds anything but numbers.
  void check_finite() const;
  /// Brings every district up to the present step. Throws SolveError.
  void catch_up();
  /// Ends the stepping, and completes the envelope.
  void finish();

  [[nodiscard]] std::size_t steps_taken() const { return taken_; }
  [[nodiscard]] double time() const { return static_cast<double>(taken_) * step_; }
  [[nodiscard]] const char* instruction_set() const { return kernels_.name; }
  [[nodiscard]] const LineNetwork& graph() const { return graph_; }
  [[nodiscard]] const Districts& districts() const { return districts_; }
  [[nodiscard]] const PackedGrid& packed() const { return packed_; }
  [[nodiscard]] BoilingLog& boiling() { return boiling_; }
  [[nodiscard]] const BoilingLog& boiling() const { return boiling_; }
  [[nodiscard]] const FrictionWatch& friction() const { return friction_; }
  [[nodiscard]] const AirPockets& pockets() const { return pockets_; }
  [[nodiscard]] ThreadPool& workers() { return workers_; }
  [[nodiscard]] Extreme extreme(std::size_t joint) const;
  [[nodiscard]] double head(std::size_t joint) const {
    return packed_.values(taken_)[slots_.of[joint]];
  }
  /// In m³.
  [[nodiscard]] double largest_cavity(std::size_t joint) const;
  [[nodiscard]] Paths paths() const;

 private:
  void take_in_changes(double time);
  void solve_joints(std::size_t district, std::size_t step);
  void log_boiling(std::size_t district);

  Plant& plant_;
  double step_;
  std::size_t taken_ = 0;
  std::size_t all_taken_ = 0;  // by the other districts and the borders
  ThreadPool workers_;
  Kernels kernels_;
  BoilingLog boiling_;
  LineNetwork graph_;
  Incidence incidence_;
  Districts districts_;
  Slots slots_;
  PackedGrid packed_;
  Junctions junctions_;
  Clusters clusters_;
  Probes probes_;
  FrictionWatch friction_;
  AirPockets pockets_;
  std::vector<BoilingChanges> boiled_;   // by district, until they are logged
  std::vector<Extreme> fixed_extremes_;  // by node
  std::vector<std::size_t> moved_;       // fixed nodes whose new head the other buffer lacks
};

}  // namespace pipewave::solver
