#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/hammer/grid/line.h"
#include "solver/hammer/kernel/kernels.h"
#include "solver/plant/journal.h"

namespace pipewave::solver {

/// A joint starts or stops boiling.
struct BoilingChange {
  double time = 0;
  Element subject;
  bool boiling = false;
};
using BoilingChanges = std::vector<BoilingChange>;

/// Keeps track of where the liquid reaches vapour pressure, for the log and for one warning.
class BoilingLog {
 public:
  BoilingLog(const Network& network, Journal& journal);

  /// The head at and below which a place with this floor counts as boiling.
  [[nodiscard]] double alarm(double floor) const { return floor + margin_; }
  /// The floor that the solver enforces.
  [[nodiscard]] double enforced(double floor) const { return clamps() ? floor : kNoFloor; }
  [[nodiscard]] bool clamps() const {
    return network_.analysis.cavitation != Analysis::Cavitation::none;
  }
  [[nodiscard]] bool has_cavities() const { return clamps() && first_time_; }

  /// Changes may come in any order of time.
  void add(const BoilingChange& change);
  void first_in_pipes(double time, std::size_t link, double distance);
  void mark(Element subject);
  void warn() const;

 private:
  const Network& network_;
  Journal& journal_;
  double margin_;
  std::vector<bool> nodes_;
  std::vector<bool> links_;
  std::optional<double> first_time_;
  std::string first_place_;
};

}  // namespace pipewave::solver
