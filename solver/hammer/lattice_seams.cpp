// What passes between districts and seams: heads one way, and the ends of lines the other.
#include "solver/hammer/lattice.h"

namespace pipewave::solver {

void Lattice::relay_heads(const Part& part, std::size_t step) {
  double* row = history_.data() + step % districts_.span * relays_;
  double* now = values(step);
  for (const Ghost& ghost : part.ghosts) row[ghost.relay] = now[ghost.slot];
  std::copy_n(row + part.first_relay, part.relays, now + first_relay_ + part.first_relay);
}

void Lattice::renew_ghosts(std::size_t district, std::size_t step) {
  const std::size_t points = districts_.span + 1;
  for (const Ghost& ghost : parts_[district].ghosts) {
    const int side = stretches_[ghost.stretch].ghost_of;
    const Bundle& from = bundles_[ghost.original / lanes_];
    Bundle& to = bundles_[ghost.stretch / lanes_];
    const std::size_t from_lane = ghost.original % lanes_;
    const std::size_t to_lane = ghost.stretch % lanes_;
    const auto copy = [&](const double* source, double* target, std::size_t count) {
      for (std::size_t i = 0; i < count * lanes_; i += lanes_) {
        target[i + to_lane] = source[i + from_lane];
      }
    };
    const std::size_t start =
        lanes_ * (stretches_[ghost.stretch].first - stretches_[ghost.original].first);
    copy(from.points.waves + 2 * start, to.points.waves, 2 * points);
    to.cavities = to.cavities || from.cavities;
    if (to.cavities) copy(from.points.cavity + start, to.points.cavity, points);
    const std::size_t last_raw = lanes_ * (side * kPortSize + kLastRaw);
    copy(from.ports + last_raw, to.ports + last_raw, 1);
    values(step + 1)[port(ghost.stretch, side)] = values(step + 1)[port(ghost.original, side)];
  }
}

}  // namespace pipewave::solver
