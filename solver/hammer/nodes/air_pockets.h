// The air that an air valve lets in. It runs down the pipes that drain, whose water then feels the
// pocket's pressure at the level of its own surface.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "solver/hammer/grid/line_network.h"
#include "solver/hammer/memory/packed_grid.h"

namespace pipewave::solver {

class AirPockets {
 public:
  AirPockets(const Plant& plant, const LineNetwork& graph, PackedGrid& packed, double step);

  /// After a step: shares out each pocket's change, and moves the surfaces for the next step.
  void follow() {
    for (Pocket& pocket : pockets_) follow(pocket);
  }
  /// Gives the stretches that held air the pocket's pressure, and warns of pockets that grew large.
  void finish(RunResult& result, Journal& journal) const;

 private:
  struct Surface {
    Slope slope;
    const Pipe* pipe;
    Curve depth;
    double first_length = 0;  // of the empty stretch
    double length = 0;
    double most_length = 0;
    double mean_outflow = 0;
    double misfit = 0;  // of the fall at the start, where the profile does not explain it
    double blend = 0;   // the share of a step's outflow in the mean
    double loss_flow = HUGE_VAL;
    Tangent loss;  // of the whole pipe, at that flow

    [[nodiscard]] double outflow() const {
      return (slope.end == 0 ? 1 : -1) * slope.branch->point.flow;
    }
    [[nodiscard]] double fall();
  };
  struct Pocket {
    const Component* valve;
    double volume = 0;
    double most_volume = 0;
    std::vector<Surface> surfaces;
  };

  void follow(Pocket& pocket);
  void share_out(Pocket& pocket, double change) const;
  void clear_floors(const Surface& surface);
  void warn_of_size(const Pocket& pocket, Journal& journal) const;

  const Plant& plant_;
  const LineNetwork& graph_;
  PackedGrid& packed_;
  double step_;
  std::vector<Pocket> pockets_;
  std::map<std::size_t, std::array<double, 2>> empty_reaches_;  // by line, at each end
};

}  // namespace pipewave::solver
