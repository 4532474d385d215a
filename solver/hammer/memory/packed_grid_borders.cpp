// What passes between districts and borders: heads one way, and the ends of lines the other.
#include "solver/hammer/memory/packed_grid.h"

namespace pipewave::solver {

void PackedGrid::relay_heads(const Part& part, std::size_t step) {
  double* row = history_.data() + step % districts_.span * relays_;
  double* now = values(step);
  for (const Halo& halo : part.halos) row[halo.relay] = now[halo.slot];
  std::copy_n(row + part.first_relay, part.relays, now + first_relay_ + part.first_relay);
}

void PackedGrid::renew_halos(std::size_t district, std::size_t step) {
  const std::size_t points = districts_.span + 1;
  for (const Halo& halo : parts_[district].halos) {
    const int side = stretches_[halo.stretch].halo_of;
    const Bundle& from = bundles_[halo.original / lanes_];
    Bundle& to = bundles_[halo.stretch / lanes_];
    const std::size_t from_lane = halo.original % lanes_;
    const std::size_t to_lane = halo.stretch % lanes_;
    const auto copy = [&](const double* source, double* target, std::size_t count) {
      for (std::size_t i = 0; i < count * lanes_; i += lanes_) {
        target[i + to_lane] = source[i + from_lane];
      }
    };
    const std::size_t start =
        lanes_ * (stretches_[halo.stretch].first - stretches_[halo.original].first);
    copy(from.points.waves + 2 * start, to.points.waves, 2 * points);
    to.cavities = to.cavities || from.cavities;
    if (to.cavities) copy(from.points.cavity + start, to.points.cavity, points);
    const std::size_t last_raw = lanes_ * (side * kPortSize + kLastRaw);
    copy(from.ports + last_raw, to.ports + last_raw, 1);
    values(step + 1)[port(halo.stretch, side)] = values(step + 1)[port(halo.original, side)];
  }
}

}  // namespace pipewave::solver
