// The runs of a study keep one grid, so that their results vary smoothly with its values.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/input/document.h"
#include "models/network/numerics.h"

namespace pipewave::study {

struct SharedGrid {
  double step = 0;
  /// Where the runs' travel times differ, wave speeds that were rounded to the grid would make
  /// stairs of the results.
  bool true_speeds = false;

  void impose(Numerics& numerics) const;
  /// What gives a single run this grid, each as PATH=VALUE.
  [[nodiscard]] std::vector<std::string> overrides() const;
};

/// The finest that any of the samples would choose. Nothing if none is water hammer with a step
/// left to choose. Samples that cannot start are passed over; their runs will say why.
[[nodiscard]] std::optional<SharedGrid> grid_for(std::span<const io::Document> samples);

}  // namespace pipewave::study
