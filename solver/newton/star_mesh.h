// The star-mesh transform: a node of few ties is replaced by ties between its neighbours.
//
// Nearly every node of a pipe network goes this way. The order is worked out once, and nothing is
// ever subtracted, so a nearly shut valve beside a loss-free link loses no digits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pipewave::solver {

class StarMesh {
 public:
  using Edge = std::pair<std::size_t, std::size_t>;

  StarMesh(std::size_t size, const std::vector<Edge>& edges);

  /// The nodes that are left, and the ties between them, by their places in core().
  [[nodiscard]] const std::vector<std::size_t>& core() const { return core_; }
  [[nodiscard]] const std::vector<Edge>& core_edges() const { return core_edges_; }
  [[nodiscard]] double core_weight(std::size_t edge) const { return weights_[core_ties_[edge]]; }

  /// Moves the stars' part of the system onto the core. False if it is singular.
  bool reduce(std::span<double> ground, std::span<const double> weight);
  /// Moves the right-hand side likewise.
  void forward(std::span<double> values) const;
  /// Finds the stars' unknowns from the core's.
  void backward(std::span<double> values) const;

 private:
  struct Arm {
    std::uint32_t node;
    std::uint32_t tie;
  };
  struct Star {
    std::uint32_t node;
    std::uint32_t arms;
    double reciprocal = 0;  // of its pivot
  };
  class Graph;

  std::vector<std::uint32_t> tie_of_;  // by edge; parallel ones share a tie
  std::vector<Star> stars_;
  std::vector<Arm> arms_;
  std::vector<double> shares_;         // by arm
  std::vector<std::uint32_t> meshes_;  // the tie between each two arms of each star
  std::vector<double> weights_;        // by tie
  std::vector<std::size_t> core_;
  std::vector<Edge> core_edges_;
  std::vector<std::uint32_t> core_ties_;
};

}  // namespace pipewave::solver
