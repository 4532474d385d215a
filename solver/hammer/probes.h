#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solver/hammer/nodes/junctions.h"

namespace pipewave::solver {

/// Reads head and flow inside pipes, between the two nearest grid points. Lines are cut at those
/// points, which changes no result.
class Probes {
 public:
  [[nodiscard]] static Cuts cuts(const Network& network, const LineNetwork& graph);

  Probes(Plant& plant, const LineNetwork& graph, const Slots& slots, const PackedGrid& packed,
         const BoilingLog& boiling);

  /// Must see every step, to follow the cavities at its points.
  void read(const double* values);

 private:
  struct Tap {
    Crossing crossing;          // at an end of the line, both are the one arrival there
    std::size_t slot = kDatum;  // of the joint, at an end
    double sign = 1;            // −1 at the `from` end
    double tilt = 0;
    double floor = kNoFloor;
    double cavity = 0;
  };
  struct Gauge {
    const Branch* lumped = nullptr;  // if there is no line
    const Line* line = nullptr;      // none for a lumped or closed pipe
    std::array<Tap, 2> taps;
    double share = 0;  // of the second tap
  };

  [[nodiscard]] static ProbeValue read(Tap& tap, const Line& line, const double* values);

  Plant& plant_;
  std::vector<Gauge> gauges_;
};

}  // namespace pipewave::solver
