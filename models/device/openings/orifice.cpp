#include "models/device/openings/orifice.h"

#include <fmt/core.h>

#include <cmath>

namespace pipewave {

void FullNozzle::start(Point& point, Remarks& remarks) {
  if (point.flow == 0) return;
  const double drop = std::abs(point.head_from - point.head_to);
  const double behind =
      point.flow > 0 ? point.head_to - elevations_[1] : point.head_from - elevations_[0];
  const double most = (behind - vapour_head_) / vacuum_;
  if (drop <= most) return;
  remarks.warnings.push_back(fmt::format(
      "works under {:.4g} m, but the vacuum inside it breaks above {:.4g} m; the jet then leaves "
      "the wall and passes less, so use kind: thin_wall",
      drop, most));
}

}  // namespace pipewave
