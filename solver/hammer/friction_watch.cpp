#include "solver/hammer/friction_watch.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

constexpr double kMostShare = 0.25;
/// A longer line may carry much more inside than at its ends.
constexpr std::size_t kMostWatchedReaches = 8;
/// A line is not watched if the bound clears it even for this range of head, in metres.
constexpr double kWideRange = 500;

double resistance_of(const Line& line) { return line.fit ? line.fit->typical : line.resistance; }

/// The swing at which a line loses this much head.
double swing_for(const Line& line, double head_range) {
  return std::sqrt(head_range / (2 * static_cast<double>(line.reaches) * resistance_of(line)));
}

bool loses_too_much(const Line& line, double swing) {
  return resistance_of(line) > 0 && 2 * resistance_of(line) * swing > kMostShare;
}

bool is_watched(const Line& line) {
  return line.reaches <= kMostWatchedReaches && loses_too_much(line, swing_for(line, kWideRange));
}

}  // namespace

FrictionWatch::FrictionWatch(const LineNetwork& graph, const Districts& districts,
                             const Slots& slots, const PackedGrid& packed)
    : graph_(graph), districts_(districts), ends_(districts.count) {
  for (std::size_t index = 0; index < graph.lines.size(); ++index) {
    const Line& line = graph.lines[index];
    if (!is_watched(line)) continue;
    for (int side = 0; side < 2; ++side) {
      const std::size_t joint = side == 0 ? line.from : line.to;
      ends_[districts.of_joint[joint]].push_back(
          {index, slots.of[joint], packed.arrival(index, side), std::abs(line.swing)});
    }
  }
}

void FrictionWatch::read(std::size_t district, const double* values) {
  for (End& end : ends_[district]) {
    const double swing = values[end.slot] - 2 * values[end.arrival];
    end.largest_swing = std::max(end.largest_swing, std::abs(swing));
  }
}

bool FrictionWatch::is_too_strong(std::size_t line, double head_range) const {
  const Line& own = graph_.lines[line];
  if (own.fit && own.fit->laminar > kMostShare) return true;
  if (!is_watched(own)) return loses_too_much(own, swing_for(own, head_range));
  double swing = 0;
  for (const std::size_t joint : {own.from, own.to}) {
    const std::vector<End>& ends = ends_[districts_.of_joint[joint]];
    for (const End& end : std::ranges::equal_range(ends, line, {}, &End::line)) {
      swing = std::max(swing, end.largest_swing);
    }
  }
  return loses_too_much(own, swing);
}

}  // namespace pipewave::solver
