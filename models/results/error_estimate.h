// How far a run's extremes may be from those of an endlessly fine grid with the true wave speeds.
#pragma once

#include <vector>

#include "models/network/signal.h"

namespace pipewave {

/// In metres.
struct HeadErrors {
  std::vector<double> highest, lowest;
};

struct ErrorEstimate {
  enum class Outlook { converges, cavities, chaotic };  // the last, once refining has not helped

  [[nodiscard]] double share() const { return largest / swing; }

  HeadErrors nodes;
  HeadErrors points;  // of the envelope
  double swing = 1;   // the greatest of any node, and at least 1 m
  double largest = 0;
  Element place;  // of the largest
  Outlook outlook = Outlook::converges;
};

}  // namespace pipewave
