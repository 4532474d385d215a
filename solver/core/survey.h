#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/ranges.h"
#include "solver/core/run.h"

namespace pipewave::solver {

/// The extremes of a run whose pipes store no water: the heads at the nodes and at the corners of
/// every profile, and the ranges of the devices.
class Survey {
 public:
  using Values = std::vector<double>;

  explicit Survey(const Plant& plant);

  /// The plant's present values.
  void read(Values& values) const;
  void include(double time, const Values& values);
  /// Adds the peaks of the parabolas through the start, middle and end of a smooth step.
  void include_peaks(double from, double to, const Values& start, const Values& middle,
                     const Values& end);
  /// Adds the tables, and warns if any place has reached vapour pressure.
  void write(const Run& run);

 private:
  struct Corner {
    std::size_t link;
    std::int64_t row;  // in the table of pipes
    Curve::Knot place;
  };
  struct Onset {
    double time;
    std::size_t index;
  };

  void include(double time, std::size_t index, double value);
  void warn_of_boiling(Journal& journal) const;

  const Plant& plant_;
  std::vector<Corner> corners_;
  std::vector<Extreme> heads_;  // nodes, then corners
  std::vector<double> floors_;
  Ranges ranges_;
  std::optional<Onset> onset_;
};

}  // namespace pipewave::solver
