// Tells each port where its neighbour is.
#include <algorithm>
#include <utility>

#include "solver/hammer/memory/packed_grid.h"

namespace pipewave::solver {

void PackedGrid::connect_end(std::size_t stretch, int side, std::size_t slot) {
  const Line& line = lines_[stretches_[stretch].line];
  source(stretch, side) = static_cast<Place>(slot);
  ends_[stretches_[stretch].line][side] = port(stretch, side);
  double* fields = bundles_[stretch / lanes_].ports + lanes_ * side * kPortSize + stretch % lanes_;
  fields[kLag * lanes_] = line.lag;
  fields[kBias * lanes_] = (side == 0 ? -line.bias : line.bias) / (line.period > 0 ? 2 : 1);
  fields[kOwnShare * lanes_] = 1;
  if (line.lag != 0) bundles_[stretch / lanes_].lags = true;
}

void PackedGrid::connect(const std::vector<std::size_t>& slots) {
  sources_.resize(2 * stretches_.size());
  for (std::size_t index = 0; index < stretches_.size(); ++index) {
    if (!stretches_[index].spare && !stretches_[index].is_halo()) along_.push_back(index);
  }
  std::ranges::sort(along_, {}, [&](std::size_t index) {
    return std::pair(stretches_[index].line, stretches_[index].first);
  });
  ends_.resize(lines_.size());
  for (std::size_t i = 0; i < along_.size(); ++i) {
    const std::size_t index = along_[i];
    const Stretch& stretch = stretches_[index];
    const Line& line = lines_[stretch.line];
    if (stretch.first == 0) first_stretch_.push_back(i);
    for (int side = 0; side < 2; ++side) {
      if (side == 0 ? stretch.first > 0 : stretch.first + stretch.reaches < line.reaches) {
        source(index, side) = static_cast<Place>(port(along_[side == 0 ? i - 1 : i + 1], 1 - side));
        bundles_[index / lanes_].is_cut = true;
      } else {
        connect_end(index, side, slots[side == 0 ? line.from : line.to]);
      }
    }
  }
  first_stretch_.push_back(along_.size());
  connect_halos(slots);
  // A spare lane mirrors its neighbour, so that it never makes its bundle do more work.
  for (std::size_t index = 0; index < stretches_.size(); ++index) {
    if (!stretches_[index].spare) continue;
    for (int side = 0; side < 2; ++side) source(index, side) = source(index - 1, side);
    double* fields = bundles_[index / lanes_].ports + index % lanes_;
    for (int field = 0; field < 2 * kPortSize; ++field)
      fields[field * lanes_] = fields[field * lanes_ - 1];
  }
}

void PackedGrid::connect_halos(const std::vector<std::size_t>& slots) {
  std::vector<std::size_t> first_relay(lines_.size());
  std::size_t next = 0;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    if (!districts_.is_cut(line)) continue;
    first_relay[line] = next;
    next += 2;
    Part& border = parts_[districts_.of_line[line]];
    if (border.relays == 0) border.first_relay = first_relay[line];
    border.relays += 2;
  }
  history_.resize(relays_ * districts_.span);
  for (std::size_t index = 0; index < stretches_.size(); ++index) {
    const Stretch& stretch = stretches_[index];
    if (!stretch.is_halo() || stretch.spare) continue;
    const int side = stretch.halo_of;
    const Line& line = lines_[stretch.line];
    const Halo halo{
        .stretch = index,
        .original =
            along_[side == 0 ? first_stretch_[stretch.line] : first_stretch_[stretch.line + 1] - 1],
        .slot = slots[side == 0 ? line.from : line.to],
        .relay = first_relay[stretch.line] + side};
    parts_[stretch.part].halos.push_back(halo);
    connect_end(index, side, halo.slot);
    // What enters the other end never reaches the joint. The initial wave makes no false cavity.
    const std::size_t still = first_relay_ + relays_ + halo.relay;
    const std::size_t wave = side == 0 ? 2 * stretch.reaches + kBackward : kForward;
    values(0)[still] = values(1)[still] =
        bundles_[index / lanes_].points.waves[wave * lanes_ + index % lanes_];
    bundles_[index / lanes_].is_cut = true;
    source(index, 1 - side) = static_cast<Place>(still);
    source(halo.original, side) = static_cast<Place>(first_relay_ + halo.relay);
  }
}

}  // namespace pipewave::solver
