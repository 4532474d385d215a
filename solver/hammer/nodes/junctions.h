#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/results/run_result.h"
#include "solver/hammer/grid/line_network.h"
#include "solver/hammer/memory/packed_grid.h"
#include "solver/hammer/nodes/boiling.h"

namespace pipewave::solver {

/// The ends of lines that meet at each joint.
class Incidence {
 public:
  struct End {
    std::size_t line;
    int side;
  };

  explicit Incidence(const LineNetwork& graph);
  [[nodiscard]] std::span<const End> at(std::size_t joint) const {
    return {ends_.data() + first_[joint], first_[joint + 1] - first_[joint]};
  }

 private:
  std::vector<std::size_t> first_;
  std::vector<End> ends_;
};

/// Each joint's place among the heads. Plain junctions come first, those with like numbers of
/// lines together, and each district's fill whole vectors.
struct Slots {
  Slots(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
        const Districts& districts, int lanes);

  [[nodiscard]] bool is_plain(std::size_t joint) const { return of[joint] < plain.size(); }

  std::vector<std::size_t> of;              // by joint
  std::vector<std::size_t> plain;           // joints, by slot; kDatum in an idle lane
  std::vector<std::size_t> first_group{0};  // by district
  std::size_t count = 0;
};

/// The junctions that join only lines, solved a vector at a time.
class Junctions {
 public:
  Junctions(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
            const Slots& slots, const PackedGrid& packed, const Kernels& kernels, double step,
            const BoilingLog& boiling);

  /// Takes in a change of a junction's demand or leak.
  void refresh(std::size_t slot);
  void solve(std::size_t district, double time, double* values, BoilingChanges& changes);

  [[nodiscard]] double cavity_volume(std::size_t slot) const {
    return field(slot, kCavity) * step_ / field(slot, kImpedance);
  }
  /// The largest volume that it had while it boiled.
  [[nodiscard]] double largest_cavity(std::size_t slot) const { return largest_cavities_[slot]; }
  [[nodiscard]] Extreme extreme(std::size_t slot) const;

 private:
  [[nodiscard]] double& field(std::size_t slot, int index) const {
    const std::size_t lane = slot & (lanes_ - 1);
    return fields_[(slot - lane) * kJunctionSize + index * lanes_ + lane];
  }

  const LineNetwork& graph_;
  const Plant& plant_;
  const Slots& slots_;
  Kernels kernels_;
  std::size_t lanes_;
  double step_;
  AlignedArray fields_;
  AlignedArray weights_;
  std::vector<std::uint32_t> first_end_{0};
  std::vector<Place> ports_;
  std::vector<std::vector<std::size_t>> changed_;  // by district
  std::vector<std::vector<std::size_t>> boiling_;  // likewise
  std::vector<double> largest_cavities_;
};

}  // namespace pipewave::solver
