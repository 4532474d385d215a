#pragma once

#include <vector>

#include "solver/hammer/grid/line_network.h"

namespace pipewave::solver {

/// Steps a plant's controllers in water hammer. Each acts on what it measured a step before.
class ControlSteps {
 public:
  ControlSteps(Plant& plant, const LineNetwork& graph, double step);

  /// What must be up to date in the plant before advance().
  [[nodiscard]] const std::vector<Element>& subjects() const { return subjects_; }
  void advance();

 private:
  /// The impedances of the pipes that meet a driven link with no elastic pipe between.
  struct Neighbourhood {
    double least = 0;
    double greatest = 0;
    bool holds_measured = false;
  };

  [[nodiscard]] double echo(const Controller& controller, const Neighbourhood& near);

  Plant& plant_;
  double step_;
  std::vector<Element> subjects_;
  std::vector<Neighbourhood> neighbourhoods_;  // by loop
};

}  // namespace pipewave::solver
