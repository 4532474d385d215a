// The events of the textbook solver: each setting as a function of time.
#pragma once

#include <vector>

#include "models/network/model.h"

namespace pipewave::testing::textbook {

class Schedule {
 public:
  /// Throws std::domain_error for an event that has no stated time.
  Schedule(const System& model, double step);

  /// A setting at `time`. An event acts from the first step that ends after its own time, and takes
  /// over from any earlier ramp.
  [[nodiscard]] double value(Element subject, Quantity setting, double initial) const;
  [[nodiscard]] bool changes(Element subject, Quantity setting) const;

  double time = 0;

 private:
  std::vector<Event> events_;  // in order of time
  double step_;
};

}  // namespace pipewave::testing::textbook
